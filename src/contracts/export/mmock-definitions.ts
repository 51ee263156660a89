import { exampleCalls } from '../format/contract-mocks.js';
import { encodeMessage } from '../format/message.js';
import { asRequest } from '../format/provider-response.js';
import type { Suite } from '../format/read-suite.js';
import { rehearse } from '../format/rehearse.js';
import type { ExampleCall } from '../examples/example-call.js';
import { GAP, gapRegex, hasGap } from '../examples/gaps.js';
import { type CallGroup, tellApart } from '../examples/tell-apart.js';
import { pathPattern, turnsOf } from '../examples/to-mock.js';
import { parseDuration } from '../../model/duration.js';
import { type Problem, Refusal } from '../../base/errors.js';
import { START_STATE } from '../../model/mock-definition.js';
import { headerMap, type MultiMap } from '../../http/multi-map.js';
import { percentDecode } from '../../http/url-parts.js';
import { fileNamer } from './file-namer.js';

const MMOCK_START = 'not_started';

interface MmockDefinition {
  URI: string;
  [field: string]: unknown;
}

/** One definition for each contract. `warnings` name what mmock cannot do. @throws Refusal */
export async function mmockDefinitions(
  suites: readonly Suite[],
): Promise<{ definitions: MmockDefinition[]; warnings: Problem[] }> {
  const definitions: MmockDefinition[] = [];
  const warnings: Problem[] = [];
  const nameOf = fileNamer();
  for (const suite of suites) {
    const calls = exampleCalls(suite, (await rehearse(suite)).calls, false);
    const about = ({ name }: ExampleCall, text: string): Problem => ({
      file: suite.source.file,
      message: `"${name}": ${text}`,
    });
    const binary = calls.filter(({ answer }) => answer.bodyBase64 !== undefined);
    if (binary.length > 0)
      throw new Refusal(
        'invalid',
        binary.map((call) =>
          about(call, 'mmock cannot serve a binary body; give the contract "mock: false"'),
        ),
      );
    for (const group of tellApart(calls)) {
      const turns = turnsOf(group, 'cycle');
      const [first] = group.calls;
      const own = scenarioOf(first, calls);
      if (first.settings?.match)
        warnings.push(about(first, 'mock.match is left out, since mmock has no such conditions'));
      if (own && turns.length > 1)
        warnings.push(about(first, 'mmock gives only the first of the answers in this state'));
      for (const [at, call] of (own ? [first] : turns).entries()) {
        const scenario = own ?? (turns.length > 1 ? turnScenario(first.name, at, turns.length) : undefined);
        definitions.push({
          URI: `${nameOf(call.name)}.json`,
          description: call.name,
          request: requestOf(group),
          response: responseOf(call),
          control: { ...controlOf(call, group), scenario },
        });
      }
    }
  }
  return { definitions, warnings };
}

const canonical = (name: string): string => name.replace(/\b[a-z]/g, (letter) => letter.toUpperCase());

/** mmock finds a plain value anywhere in the real one, so each is anchored. */
const anchored = (fields: MultiMap, spell: (name: string) => string = String): object | undefined =>
  fields.size === 0
    ? undefined
    : Object.fromEntries([...fields].map(([name, values]) => [spell(name), values.map(gapRegex)]));

function requestOf({ calls: [{ request, settings }], match, headers, byBody }: CallGroup): object {
  const { text, query, rawPath, data } = request;
  const operation = typeof match.soapOperation === 'string' ? `*${match.soapOperation}*` : undefined;
  const wholeBody = hasGap(text) ? text.replace(new RegExp(`"${GAP.source}"|${GAP.source}`, 'g'), '*') : text;
  return {
    method: data.method,
    path: settings?.path?.replace(/\*\w+$/, '*') ?? percentDecode(pathPattern(rawPath)),
    queryStringParameters: anchored(query),
    headers: anchored(new Map([...headers].filter(([name]) => name !== 'cookie')), canonical),
    cookies: headers.has('cookie')
      ? Object.fromEntries(
          [...request.cookies].map(([name, [value = '']]) => [name, value.replace(GAP, '*')]),
        )
      : undefined,
    body: byBody ? wholeBody : operation,
  };
}

function responseOf({ answer }: ExampleCall): object {
  const { statusCode = 200 } = answer;
  const { headers, body } = encodeMessage(answer);
  return {
    statusCode,
    headers: Object.fromEntries([...headerMap(headers)].map(([name, values]) => [canonical(name), values])),
    body: asRequest({ status: statusCode, headers, body }).text,
  };
}

function controlOf(
  { answer: { chaos, delay }, request }: ExampleCall,
  { priority, match, byBody }: CallGroup,
): object {
  // mmock cannot refuse what a definition leaves unsaid, so one that says more goes first.
  const said = request.query.size + (byBody && request.text ? 1 : 0);
  const operation = typeof match.soapOperation === 'string' ? match.soapOperation.length : 0;
  return {
    priority: priority + 100 * (said + operation),
    crazy: chaos !== undefined,
    delay:
      delay === undefined
        ? undefined
        : `${parseDuration(typeof delay === 'object' ? (delay.median ?? delay.max ?? 0) : delay)}ms`,
  };
}

const mmockState = (state: string): string => (state === START_STATE ? MMOCK_START : state);

/** A scenario without a required state never matches in mmock, so it gets them all. */
function scenarioOf({ settings }: ExampleCall, calls: readonly ExampleCall[]): object | undefined {
  if (!settings?.scenario) return undefined;
  const { name, requiredState, newState } = settings.scenario;
  const reachable = calls.flatMap(
    ({ settings: { scenario } = {} }) => (scenario?.name === name && scenario.newState) || [],
  );
  const states = new Set([requiredState ?? [START_STATE, ...reachable]].flat().map(mmockState));
  return { name, requiredState: [...states], newState: newState && mmockState(newState) };
}

/** mmock has no sequences, so answers take turns through a scenario of their own. */
function turnScenario(name: string, at: number, count: number): object {
  const state = (turn: number): string => (turn % count === 0 ? MMOCK_START : `turn_${turn + 1}`);
  return { name: `turns of ${name}`, requiredState: [state(at)], newState: state(at + 1) };
}
