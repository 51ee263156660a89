import { distance as editDistance } from 'fastest-levenshtein';
import { mapPaced } from '../../../base/pacer.js';
import { Draft } from '../../../engine/draft.js';
import type { JournalEntry } from '../../../engine/stores/journal-store.js';
import type { Reply } from '../../../http/reply.js';
import { MockRequest } from '../../../http/request.js';
import type { JsonObject } from '../../../json/json.js';
import type { CompatServer } from '../../compat/admin-route.js';
import { Fields } from '../../reading/fields.js';
import type { RequestConditions } from '../request/translate-request.js';
import { loggedRequest } from './logged.js';
import { mappingOf, type Mappings } from './mappings.js';
import { type Handlers, listReply, sentObject } from './replies.js';
import { allCalls, conditionsOf } from './request-routes.js';

type Call = Pick<JournalEntry, 'request' | 'time'>;

interface Miss {
  call: Call;
  distance: number;
  /** The mapping or the pattern that it missed. */
  subject: object;
}

const MOST_MISSES = 3;
const LONGEST_COMPARED = 500;
/** WireMock's weights. It looks at the other parts of a request only if its URL and method fit. */
const WEIGHTS = { url: 10, method: 3, head: 39, all: 46, others: 7 };

function urlDistance({ url, urlPath }: JsonObject, request: MockRequest): number {
  const [wanted, sent] = url === undefined ? [urlPath, request.rawPath] : [url, request.data.url];
  if (typeof wanted !== 'string') return 1;
  const [a, b] = [wanted.slice(0, LONGEST_COMPARED), sent.slice(0, LONGEST_COMPARED)];
  return Math.max(1, editDistance(a, b)) / Math.max(a.length, b.length);
}

/** For each of the calls: from 0, if it matches, to 1. */
async function distancesFrom(
  pattern: JsonObject,
  conditions: RequestConditions,
  calls: readonly Call[],
  server: CompatServer,
): Promise<number[]> {
  const draft = await Draft.compile(server.engine, server.input(conditions));
  try {
    return await mapPaced(calls, async (call) => {
      const request = new MockRequest(call.request);
      const checks = (await draft.match(request)).mismatches.map(({ check }) => check);
      const url = checks.includes('path') || checks.includes('url') ? urlDistance(pattern, request) : 0;
      const head = url * WEIGHTS.url + (checks.includes('method') ? WEIGHTS.method : 0);
      return head > 0 ? head / WEIGHTS.head : Math.min(checks.length, WEIGHTS.others) / WEIGHTS.all;
    });
  } finally {
    draft.dispose();
  }
}

const nearest = (misses: Miss[]): Miss[] =>
  misses.sort((a, b) => a.distance - b.distance).slice(0, MOST_MISSES);

const missesReply = (misses: readonly Miss[]): Promise<Reply> =>
  listReply('nearMisses', misses, ({ call, subject, distance }) => ({
    request: loggedRequest(call),
    ...subject,
    matchResult: { distance },
  }));

function sentCall(sent: JsonObject, port: number): Call {
  const fields = new Fields(sent, { problems: [], warnings: [] });
  const base64 = fields.text('bodyAsBase64');
  const headers = Object.entries(fields.listMap('headers'));
  const request = {
    method: fields.text('method') ?? 'GET',
    url: fields.text('url') ?? '/',
    rawHeaders: headers.flatMap(([name, values]) => values.flatMap((value) => [name, value])),
    body: base64 === undefined ? Buffer.from(fields.text('body') ?? '') : Buffer.from(base64, 'base64'),
    port,
    secure: fields.text('absoluteUrl')?.startsWith('https') ?? false,
    remoteAddress: fields.text('clientIp') ?? '',
  };
  return { request, time: Date.now() };
}

export function nearMissRoutes(mappings: Mappings): Handlers {
  async function nearestMappings(calls: readonly Call[], server: CompatServer): Promise<Reply> {
    let best = calls.map((): Miss[] => []);
    await mapPaced(calls.length > 0 ? mappings.list() : [], async ({ definition }) => {
      const { method, path, match } = definition;
      const subject = { stubMapping: mappingOf(definition) };
      const distances = await distancesFrom(
        subject.stubMapping.request,
        { method, path, match },
        calls,
        server,
      );
      best = calls.map((call, at) =>
        nearest([...(best[at] ?? []), { call, distance: distances[at] ?? 1, subject }]),
      );
    });
    return missesReply(best.flat());
  }

  return {
    'GET /requests/unmatched/near-misses': async ({ server }) =>
      nearestMappings((await allCalls(server)).filter(({ matched }) => !matched).reverse(), server),
    'POST /near-misses/request': async (call) =>
      nearestMappings([sentCall(await sentObject(call), call.server.port)], call.server),
    async 'POST /near-misses/request-pattern'(sent) {
      const { server } = sent;
      const [pattern, calls] = [await sentObject(sent), (await allCalls(server)).reverse()];
      const distances = await distancesFrom(pattern, conditionsOf(pattern, server), calls, server);
      const subject = { requestPattern: { method: 'ANY', ...pattern } };
      return missesReply(nearest(calls.map((call, at) => ({ call, distance: distances[at] ?? 1, subject }))));
    },
  };
}
