import { splitPath } from '../../engine/routing/path-pattern.js';
import { stringifyJson } from '../../json/json.js';
import type { MatchDefinition } from '../../model/match-definition.js';
import type { MultiMap } from '../../http/multi-map.js';
import type { MockRequest } from '../../http/request.js';
import { groupBy } from '../../base/group-by.js';
import { bodyCondition, fieldConditions, payloadOf } from './body-condition.js';
import type { ExampleCall } from './example-call.js';
import { countGaps, withoutGapNames } from './gaps.js';

/** Calls that one mock answers, in order, and what a request needs beyond their method and path. */
export interface CallGroup {
  calls: [ExampleCall, ...ExampleCall[]];
  match: MatchDefinition;
  /** More conditions, and expressions for a predicate, that must all hold. */
  conditions?: MatchDefinition[];
  scripts?: string[];
  /** The headers that `match` names. */
  headers: MultiMap;
  byBody: boolean;
  /** Below 0 where the mock would otherwise take the calls of a more exact one. */
  priority: number;
}

type Calls = ExampleCall[];

export const answerKeyOf = ({ answerKey, answer, settings }: ExampleCall): string =>
  answerKey ?? stringifyJson([answer, settings?.scenario?.newState]);

const split = (calls: Calls, keyOf: (call: ExampleCall) => unknown): Calls[] => [
  ...groupBy(calls, (call) => withoutGapNames(stringifyJson(keyOf(call) ?? null))).values(),
];
const differ = (calls: Calls, keyOf: (call: ExampleCall) => unknown): boolean =>
  calls.length > 1 && split(calls, keyOf).length > 1;

const pathOf = ({ request, settings }: ExampleCall): unknown => settings?.path ?? splitPath(request.rawPath);
const queryOf = ({ request }: ExampleCall): unknown => fieldConditions(request.query, true);
const bodyOf = ({ request }: ExampleCall): MatchDefinition => request.view(bodyCondition);
const operationOf = ({ request }: ExampleCall): string | undefined => payloadOf(request)?.name;

/**
 * Method, path, query and SOAP operation always count. The body counts only among calls whose answers differ,
 * and headers only where the body does not explain that. Groups come in the order of their first calls.
 */
export function tellApart(calls: Calls): CallGroup[] {
  const groups = split(calls, (call) => [
    call.settings?.port,
    call.request.data.method,
    pathOf(call),
  ]).flatMap((onPath) => {
    const exactQuery = differ(onPath, queryOf);
    const found = split(onPath, (call) => [queryOf(call), operationOf(call), call.settings?.match])
      .flatMap(byScenarioState)
      .flatMap((rivals) => tellRivalsApart(rivals, exactQuery));
    const highest = found.reduce((most, { priority }) => Math.max(most, priority), -Infinity);
    return found.map((group) => ({
      ...group,
      priority: group.priority - highest - 1000 * pathGaps(group.calls[0]),
    }));
  });
  const order = new Map(calls.map((call, at) => [call, at]));
  return groups.sort((a, b) => (order.get(a.calls[0]) ?? 0) - (order.get(b.calls[0]) ?? 0));
}

const pathGaps = ({ request, settings }: ExampleCall): number =>
  settings?.path === undefined ? countGaps(request.rawPath) : (settings.path.match(/\/[:*]/g)?.length ?? 0);

/** Calls that need different states of one scenario are no rivals. */
function byScenarioState(calls: Calls): Calls[] {
  const parts = split(calls, ({ settings }) => settings?.scenario?.requiredState);
  const states = parts.flatMap(([call]) => call?.settings?.scenario?.requiredState ?? [undefined]);
  const exclusive = !states.includes(undefined) && new Set(states).size === states.length;
  return exclusive && !differ(calls, ({ settings }) => settings?.scenario?.name) ? parts : [calls];
}

function tellRivalsApart(rivals: Calls, exactQuery: boolean): CallGroup[] {
  const byBody = differ(rivals, answerKeyOf) && differ(rivals, bodyOf);
  // A multipart condition takes other parts too.
  const partsOf = ({ request }: ExampleCall): number => (byBody ? (request.parts?.length ?? 0) : 0);
  const mostParts = rivals.reduce((most, call) => Math.max(most, partsOf(call)), 0);
  return (byBody ? split(rivals, bodyOf) : [rivals]).flatMap((alike) => {
    const names = differ(alike, answerKeyOf) ? differingHeaders(alike) : [];
    const headersOf = ({ headers }: MockRequest): MultiMap =>
      new Map(names.flatMap((name) => (headers.has(name) ? [[name, headers.get(name) ?? []]] : [])));
    return split(alike, ({ request, settings }) => [[...headersOf(request)], settings?.scenario]).map(
      (same) => {
        const calls = same as CallGroup['calls'];
        const [first] = calls;
        const { query, data, text } = first.request;
        const headers = headersOf(first.request);
        const soapOperation = operationOf(first);
        const match: MatchDefinition = {
          ...(query.size > 0
            ? { query: fieldConditions(query, exactQuery) }
            : exactQuery && { sortedQuery: '' }),
          ...(soapOperation !== undefined && { soapOperation }),
          ...(headers.size > 0 && { headers: fieldConditions(headers, false) }),
          ...(byBody && bodyOf(first)),
        };
        const looseness =
          30 * (countGaps(data.url) + (byBody ? countGaps(text) : 0) + mostParts - partsOf(first)) +
          4 * (names.length - headers.size) +
          2 * countGaps([...headers.values()].join()) +
          (first.settings?.scenario?.requiredState === undefined ? 1 : 0) +
          (first.settings?.match ? 0 : 100);
        return { calls, match, headers, byBody, priority: -looseness };
      },
    );
  });
}

function differingHeaders(calls: Calls): string[] {
  const names = new Set(
    calls.flatMap(({ request, choosesBy }) =>
      [...request.headers.keys()].filter((name) => choosesBy?.test(name) ?? true),
    ),
  );
  return [...names].filter((name) => differ(calls, ({ request }) => request.headers.get(name)));
}
