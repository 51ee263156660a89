import { randomUUID } from 'node:crypto';
import type { Mock } from '../../engine/mock.js';
import { mapPaced } from '../../base/pacer.js';
import { Refusal } from '../../base/errors.js';
import { isRecord, type JsonObject, stringifyJson } from '../../json/json.js';
import type { StoredMock } from '../../model/mock-definition.js';
import type { MockInput } from '../../model/mock-input.js';
import type { Reply } from '../../http/reply.js';
import { emptyReply, jsonReply, textReply } from '../compat/admin-replies.js';
import type { AdminCall, AdminRoute } from '../compat/admin-route.js';
import { keptFor, listedMocks, outlineOf, uuidOf } from '../compat/listed-mocks.js';
import { jsonOf, orRefusedAs, sentEntries } from '../compat/sent-entries.js';
import { entryFormat } from './translate-entry.js';

const ONE = '/api/expectation/:id';
const NOT_FOUND = textReply(404, 'Expectation not found\n');

export const ROUTES: readonly AdminRoute[] = [
  { method: 'POST', path: '/api/expectation', handle: (call) => storing(call, 'add', add) },
  { method: 'GET', path: ONE, handle: check },
  { method: 'PUT', path: ONE, handle: (call) => storing(call, 'update', update) },
  { method: 'DELETE', path: ONE, handle: remove },
  { method: 'GET', path: '/api/expectations', handle: list },
  { method: 'GET', path: '/', when: ({ query }) => query.size === 0, handle: 'dashboard' },
  { method: 'GET', path: '/expectations-ui', handle: 'dashboard' },
];

type Store = (call: AdminCall, named: (name: string) => Promise<MockInput>) => Promise<Reply>;

function storing(call: AdminCall, verb: string, store: Store): Promise<Reply> {
  const { request, server } = call;
  return orRefusedAs(
    call,
    () => textReply(400, 'Invalid request body\n'),
    async () => {
      const sent = await jsonOf(request.text);
      if (!isRecord(sent)) throw new Refusal('invalid', 'send one expectation, as a JSON object');
      const named = async (name: string): Promise<MockInput> =>
        server.input({ name, ...(await sentEntries(sent as JsonObject, entryFormat, server))[0] });
      return orRefusedAs(
        call,
        (reason) => textReply(500, `Failed to ${verb} expectation: ${reason}\n`),
        () => store(call, named),
      );
    },
  );
}

const add: Store = async ({ server }, named) => {
  const id = randomUUID();
  await server.engine.mocks.change({ add: [await named(id)] });
  return jsonReply(201, { id });
};

const update: Store = async (call, named) => {
  const name = mockOf(call)?.definition.name;
  if (name === undefined) throw new Refusal('not-found', 'expectation not found');
  await call.server.engine.mocks.change({ edit: { name, input: await named(name) } });
  return jsonReply(200, { id: call.params.id });
};

function mockOf({ params, server }: AdminCall): Mock | undefined {
  return listedMocks('andboson', server).find(({ definition }) => uuidOf(definition.name) === params.id);
}

async function check(call: AdminCall): Promise<Reply> {
  const mock = mockOf(call);
  if (!mock) return NOT_FOUND;
  const [count = 0] = await call.server.engine.journal.counts([mock.id]);
  return jsonReply(200, { matched: count > 0, matched_count: count });
}

async function remove(call: AdminCall): Promise<Reply> {
  const mock = mockOf(call);
  if (!mock) return NOT_FOUND;
  await call.server.engine.mocks.change({ remove: [mock.definition.name] });
  return emptyReply(204);
}

async function list({ server }: AdminCall): Promise<Reply> {
  const mocks = listedMocks('andboson', server);
  const counts = await server.engine.journal.counts(mocks.map(({ id }) => id));
  const texts = await mapPaced(mocks.entries(), ([at, { definition }]) =>
    stringifyJson({
      id: uuidOf(definition.name),
      ...(keptFor('andboson', definition) ?? fromNative(definition)),
      matched_count: counts[at],
    }),
  );
  return textReply(200, `[${texts.join(',')}]`, 'application/json');
}

function fromNative(definition: StoredMock): object {
  const { body = '', ...outline } = outlineOf(definition);
  return { ...outline, headers: null, mock: body };
}
