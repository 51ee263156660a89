import { isDeepStrictEqual } from 'node:util';
import { Refusal } from '../../../base/errors.js';
import { mapPaced } from '../../../base/pacer.js';
import { Draft } from '../../../engine/draft.js';
import type { Mock } from '../../../engine/mock.js';
import type { Reply } from '../../../http/reply.js';
import { isRecord, type JsonObject } from '../../../json/json.js';
import { requestWithJson } from '../../../match/value/json-schema-check.js';
import { emptyReply } from '../../compat/admin-replies.js';
import type { AdminCall } from '../../compat/admin-route.js';
import { jacksonJson } from '../../java/jackson-json.js';
import { readPattern } from '../request/patterns.js';
import { Unhonoured } from '../request/unhonoured.js';
import { isUuid } from '../translate-mapping.js';
import { mappingOf, type Mappings } from './mappings.js';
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

/** @throws AdminError */
export function checkedId(id = ''): string {
  if (isUuid(id)) return id.toLowerCase();
  throw new AdminError(400, 10, `${id} is not a valid UUID`);
}

/** The mappings whose metadata, as JSON, passes the matcher that was sent. @throws Refusal */
export async function withMetadata(mappings: Mappings, call: AdminCall): Promise<Mock[]> {
  const { server } = call;
  const match = readStrictly(await sentObject(call), server.log, (fields) => {
    try {
      return readPattern(fields).onBody;
    } catch (error) {
      throw error instanceof Unhonoured ? new Refusal('invalid', error.message) : error;
    }
  });
  const draft = await Draft.compile(server.engine, server.input({ match }));
  try {
    const found = await mapPaced(mappings.list(), async (mock) => {
      const metadata = requestWithJson(jacksonJson(mappingOf(mock.definition).metadata ?? null));
      return (await draft.match(metadata)).mismatches.length === 0 ? mock : [];
    });
    return found.flat();
  } finally {
    draft.dispose();
  }
}

const listing = (mocks: readonly Mock[], total = mocks.length): Promise<Reply> =>
  listReply('mappings', mocks, ({ definition }) => mappingOf(definition), { meta: { total } });

const idIn = ({ id, uuid }: JsonObject): string => [id, uuid].find((each) => typeof each === 'string') ?? '';

export function mappingRoutes(mappings: Mappings): Handlers {
  async function removing(mocks: readonly Mock[], reply = DONE): Promise<Reply> {
    await mappings.remove(mocks);
    return reply;
  }

  async function neverCalled({ server }: AdminCall): Promise<Mock[]> {
    const all = mappings.list();
    const counts = await server.engine.journal.counts(all.map(({ id }) => id));
    return all.filter((_, at) => !counts[at]);
  }

  async function edit(call: AdminCall, sent: JsonObject, id: string): Promise<Reply> {
    if (!mappings.find(id)) return emptyReply(404);
    const [mapping] = await mappings.put([{ ...sent, id, uuid: id }], 'replace', { text: call.request.text });
    return json(mapping);
  }

  return {
    'GET /mappings'(call) {
      const all = mappings.list();
      return listing(page(all, call), all.length);
    },
    async 'POST /mappings'(call) {
      const [mapping] = await mappings.put([await sentObject(call)], 'refuse', { text: call.request.text });
      return json(mapping, 201);
    },
    'DELETE /mappings': () => removing(mappings.list()),
    async 'POST /mappings/import'(call) {
      const { mappings: list, importOptions } = await sentObject(call);
      if (!Array.isArray(list))
        throw new Refusal('invalid', [{ field: 'mappings', message: 'must be a list' }]);
      const options: JsonObject = isRecord(importOptions) ? importOptions : {};
      // Here the first of the list is the newest.
      await mappings.put(list.toReversed(), options.duplicatePolicy === 'IGNORE' ? 'skip' : 'replace', {
        text: call.request.text,
        fieldOf: (at) => ['mappings', list.length - 1 - at],
        removesOthers: options.deleteAllNotInImport === true,
      });
      return emptyReply(200);
    },
    async 'POST /mappings/edit'(call) {
      const sent = await sentObject(call);
      const { status } = await edit(call, sent, checkedId(idIn(sent)));
      return emptyReply(status === 200 ? 204 : status);
    },
    async 'POST /mappings/remove'(call) {
      const sent = await sentObject(call);
      const request = { method: 'ANY', ...(isRecord(sent.request) && sent.request) };
      const isAlike = ({ definition }: Mock): boolean =>
        isDeepStrictEqual(mappingOf(definition).request, request);
      const byId = mappings.find(idIn(sent));
      return removing(byId ? [byId] : mappings.list().filter(isAlike), emptyReply(200));
    },
    'POST /mappings/save'() {
      mappings.save(mappings.list());
      return emptyReply(200);
    },
    'POST /mappings/find-by-metadata': async (call) => listing(await withMetadata(mappings, call)),
    'POST /mappings/remove-by-metadata': async (call) => removing(await withMetadata(mappings, call)),
    'GET /mappings/unmatched': async (call) => listing(await neverCalled(call)),
    'DELETE /mappings/unmatched': async (call) => removing(await neverCalled(call)),
    'GET /mappings/:id'({ params }) {
      const mock = mappings.find(checkedId(params.id));
      return mock ? json(mappingOf(mock.definition)) : emptyReply(404);
    },
    'PUT /mappings/:id': async (call) => edit(call, await sentObject(call), checkedId(call.params.id)),
    'DELETE /mappings/:id'({ params }) {
      const mock = mappings.find(checkedId(params.id));
      return mock ? removing([mock]) : emptyReply(404);
    },
  };
}
