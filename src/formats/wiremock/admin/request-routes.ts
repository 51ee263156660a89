import type { JournalEntry } from '../../../engine/stores/journal-store.js';
import { callsUnderWay } from '../../../engine/verification/calls-under-way.js';
import { matchingCalls } from '../../../engine/verification/survey.js';
import type { Reply } from '../../../http/reply.js';
import type { Json } from '../../../json/json.js';
import { emptyReply } from '../../compat/admin-replies.js';
import type { AdminCall, CompatServer } from '../../compat/admin-route.js';
import { type RequestConditions, translateRequest } from '../request/translate-request.js';
import { answeringMapping, eventIdOf, loggedRequest, serveEvent } from './logged.js';
import { checkedId, withMetadata } from './mapping-routes.js';
import type { Mappings } from './mappings.js';
import {
  AdminError,
  DONE,
  type Handlers,
  json,
  listReply,
  page,
  readStrictly,
  sentObject,
} from './replies.js';

/** Oldest first, and then those that a delay still holds. */
export async function allCalls({ engine: { journal }, port }: CompatServer): Promise<JournalEntry[]> {
  return [...(await journal.read({ port })).entries, ...callsUnderWay(journal).within({ port })];
}

/** @throws Refusal */
export const conditionsOf = (pattern: Json, { log }: CompatServer): RequestConditions =>
  readStrictly(pattern, log, (fields) => translateRequest(fields, true));

/** @throws Refusal */
export function callsMatching(pattern: Json, server: CompatServer): Promise<JournalEntry[]> {
  const { engine, port, root } = server;
  return matchingCalls(engine, { port, ...conditionsOf(pattern, server) }, root);
}

function sinceOf({ request }: AdminCall): number {
  const text = request.query.get('since')?.[0]?.replace(' ', '+');
  const time = text === undefined ? -Infinity : Date.parse(text);
  if (Number.isNaN(time)) throw new AdminError(400, 10, `${text} is not a valid ISO8601 date`);
  return time;
}

export function requestRoutes(mappings: Mappings, requestJournalDisabled: boolean): Handlers {
  const requests = (entries: readonly JournalEntry[]): Promise<Reply> =>
    listReply('requests', entries, loggedRequest, { requestJournalDisabled });

  async function removing(entries: readonly JournalEntry[], { server }: AdminCall): Promise<Reply> {
    const reply = await listReply('serveEvents', entries, (entry) => serveEvent(entry, server));
    await server.engine.journal.remove(entries.map(({ id }) => id));
    return reply;
  }

  async function byId({ params, server }: AdminCall): Promise<JournalEntry | undefined> {
    const id = checkedId(params.id);
    return (await allCalls(server)).find((entry) => eventIdOf(entry) === id);
  }

  return {
    async 'GET /requests'(call) {
      const { request, server } = call;
      const [unmatched, stub] = ['unmatched', 'matchingStub'].map((name) => request.query.get(name)?.[0]);
      const since = sinceOf(call);
      const entries = (await allCalls(server))
        .filter((entry) => unmatched !== 'true' || !entry.matched)
        .filter((entry) => stub === undefined || answeringMapping(entry, server).id === checkedId(stub))
        .reverse();
      const recent = entries.filter(({ time }) => time > since);
      const rest = { meta: { total: entries.length }, requestJournalDisabled };
      return listReply('requests', page(recent, call), (entry) => serveEvent(entry, server), rest);
    },
    async 'DELETE /requests'({ server }) {
      await server.engine.journal.clear(server.port);
      return DONE;
    },
    async 'POST /requests/count'(call) {
      const { length } = await callsMatching(await sentObject(call), call.server);
      return json({ count: requestJournalDisabled ? -1 : length, requestJournalDisabled });
    },
    'POST /requests/find': async (call) => requests(await callsMatching(await sentObject(call), call.server)),
    'POST /requests/remove': async (call) =>
      removing(await callsMatching(await sentObject(call), call.server), call),
    async 'POST /requests/remove-by-metadata'(call) {
      const ids = new Set((await withMetadata(mappings, call)).map(({ id }) => id));
      const entries = (await allCalls(call.server)).filter(({ mockId = 0 }) => ids.has(mockId));
      return removing(entries, call);
    },
    'GET /requests/unmatched': async ({ server }) =>
      requests((await allCalls(server)).filter(({ matched }) => !matched).reverse()),
    async 'GET /requests/:id'(call) {
      const entry = await byId(call);
      return entry ? json(serveEvent(entry, call.server)) : emptyReply(404);
    },
    async 'DELETE /requests/:id'(call) {
      const entry = await byId(call);
      if (entry) await call.server.engine.journal.remove([entry.id]);
      return DONE;
    },
  };
}
