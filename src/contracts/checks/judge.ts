import type { ContractDefinition, ResponseCheck, SoapCall } from '../format/contract-definition.js';
import type { Lookup } from '../format/fill.js';
import { fillMessage, inEnvelope } from '../format/message.js';
import { asRequest, providerResponse } from '../format/provider-response.js';
import { problemIn, type Suite } from '../format/read-suite.js';
import { rehearse } from '../format/rehearse.js';
import { xmlIn } from '../examples/parsed-text.js';
import { Draft, type DraftMatch } from '../../engine/draft.js';
import type { Engine } from '../../engine/engine.js';
import { show } from '../../match/value/show.js';
import {
  FieldError,
  type FieldPath,
  formatField,
  messageOf,
  type Problem,
  Refusal,
} from '../../base/errors.js';
import type { Json } from '../../json/json.js';
import type { MatchDefinition } from '../../model/match-definition.js';
import type { Mismatch } from '../../model/mismatch.js';
import type { Reply } from '../../http/reply.js';
import type { MockRequest } from '../../http/request.js';
import type { RunValues } from '../run-values.js';
import { exampleConditions } from './example-conditions.js';
import { fillMatch } from './fill-match.js';
import { scriptPredicate, scriptUrl } from './script-predicate.js';

type Verdict = (reply: Reply) => Promise<{ differences: Mismatch[]; logs?: string[] }>;

/** Holds responses to contracts, by dressing each as a request to a mock that is never served. */
export class Judge {
  constructor(private readonly engine: Engine) {}

  /** Fills in the checks before the call is made, so that a missing value stops it. */
  prepare(
    suite: Suite,
    contract: ContractDefinition,
    values: RunValues,
    soap: SoapCall | undefined,
  ): Verdict {
    const { response = {} } = contract;
    const { match, script } = response;
    const example = fillMessage(response, values.lookup, Boolean(soap));
    // A payload such as <soap:Fault> leans on the envelope's prefix.
    if (soap && typeof example.body === 'string' && example.body !== '' && !xmlIn(example.body))
      example.body = inEnvelope(example, { version: soap.version }).body;
    const conditions = [
      exampleConditions(example, contract),
      fillMatch((match ?? {}) as Json, values.lookup) as MatchDefinition,
    ].filter((each) => Object.keys(each).length > 0);
    return async (reply) => {
      const differences: Mismatch[] = [];
      const request = asRequest(reply, scriptUrl(reply.status, values.json));
      // One at a time, since a draft stops at the first of its cheap conditions that fails.
      for (const each of conditions.flatMap(separately))
        differences.push(...(await this.#match(suite, { match: each }, request)).mismatches);
      if (typeof script === 'function') differences.push(...(await runFunction(script, reply, values)));
      if (typeof script !== 'string') return { differences };
      const predicate = scriptPredicate(script);
      const { mismatches, notes } = await this.#match(suite, { predicate, imports: suite.imports }, request);
      const failures = mismatches.map(({ actual }) => ({
        check: 'script',
        expected: 'true',
        actual: ownWords(actual),
      }));
      return { differences: [...differences, ...failures], logs: notes?.logs };
    };
  }

  /** Compiles every `match` and script, with the examples' values, and sends nothing. */
  async problems(suite: Suite): Promise<Problem[]> {
    const problems: Problem[] = [];
    const compile = async (field: FieldPath, key: string, build: () => unknown): Promise<void> => {
      const locate: Suite['source']['locate'] = ([, ...below], within) =>
        suite.source.locate?.([...field, ...below], within);
      try {
        (
          await Draft.compile(this.engine, { ...suite.source, locate, definition: { [key]: build() } })
        ).dispose();
      } catch (error) {
        const within = error instanceof FieldError ? error.within : undefined;
        if (!(error instanceof Refusal))
          problems.push(problemIn(suite.source, new FieldError(field, messageOf(error), within)));
        else
          for (const { mock: _, ...problem } of error.problems)
            problems.push({
              ...problem,
              field: formatField(field) + (problem.field ?? '').slice(key.length),
            });
      }
    };
    if (suite.imports) await compile(['imports'], 'imports', () => suite.imports);
    const lookup = suite.contracts.some(({ response }) => response?.match)
      ? await sampleLookup(suite)
      : () => 1;
    for (const [at, { response: { match, script } = {} }] of suite.contracts.entries()) {
      const field = ['contracts', at, 'response'];
      if (match) await compile([...field, 'match'], 'match', () => fillMatch(match as Json, lookup));
      if (typeof script === 'string')
        await compile([...field, 'script'], 'predicate', () => scriptPredicate(script));
    }
    return problems;
  }

  async #match(suite: Suite, definition: object, request: MockRequest): Promise<DraftMatch> {
    const draft = await Draft.compile(this.engine, { definition, baseDir: suite.source.baseDir });
    try {
      return await draft.match(request);
    } finally {
      draft.dispose();
    }
  }
}

function separately({ namespaces, convertToJson, ...conditions }: MatchDefinition): object[] {
  return Object.entries(conditions).map(([key, value]) => ({ [key]: value, namespaces, convertToJson }));
}

const ownWords = (text: string): string => text.replace(/mock "[^"]*": (predicate )?/g, '');

async function sampleLookup(suite: Suite): Promise<Lookup> {
  // A function that makes a request may count its calls, so it is left for the run.
  const contracts = suite.contracts.filter(({ request }) => typeof request === 'object');
  const { standIns } = await rehearse({ ...suite, contracts });
  return (placeholder) => {
    const sample = standIns.sampleOf(standIns.lookup(placeholder) ?? 1);
    // Only the run shows what a variable holds, and a number suits every operator.
    return sample === 'example' ? 1 : sample;
  };
}

async function runFunction(script: ResponseCheck, reply: Reply, { context }: RunValues): Promise<Mismatch[]> {
  try {
    const result = await script(providerResponse(reply), context);
    return result || result === undefined
      ? []
      : [{ check: 'script', expected: 'true', actual: show(result) }];
  } catch (error) {
    return [{ check: 'script', expected: 'no error', actual: messageOf(error) }];
  }
}
