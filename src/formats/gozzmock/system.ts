import { Refusal } from '../../base/errors.js';
import { mapPaced } from '../../base/pacer.js';
import { isRecord, type JsonObject, stringifyJson } from '../../json/json.js';
import type { MockDefinition, StoredMock } from '../../model/mock-definition.js';
import type { Reply } from '../../http/reply.js';
import { textReply } from '../compat/admin-replies.js';
import type { AdminCall, AdminRoute, CompatServer } from '../compat/admin-route.js';
import type { CompatSystem } from '../compat/compat-system.js';
import { keptFor, listedMocks, outlineOf } from '../compat/listed-mocks.js';
import { jsonOf, orRefusedAs, sentEntries } from '../compat/sent-entries.js';
import { valueOf } from '../reading/fields.js';
import { FAILURE, entryFormat, nameOfKey } from './translate-entry.js';

const NOT_FOUND = textReply(501, 'No expectations in gozzmock for request!');

export const system: CompatSystem = {
  settings: {
    port: { flags: ['port'], variables: ['GOZ_PORT'], help: 'the mock port (default: 8080)' },
    expectations: { flags: ['expectations'], variables: ['GOZ_EXPECTATIONS'], help: 'a JSON list to load' },
    file: { flags: ['expectationsFile'], variables: ['GOZ_EXPECTATIONS_FILE'], help: 'a file to load' },
    logLevel: {
      flags: ['loglevel'],
      variables: ['GOZ_LOGLEVEL'],
      means: 'log-level',
      help: 'as --log-level',
    },
  },
  setUp: ({ settings }) => ({
    port: settings.port('port') ?? 8080,
    files: [settings.text('file') ?? []].flat(),
    unmatched: () => NOT_FOUND,
    routes: [
      ...only('POST', '/gozzmock/add_expectation', (call) => withExpectation(call, add)),
      ...only('POST', '/gozzmock/remove_expectation', (call) => withExpectation(call, remove)),
      ...only('GET', '/gozzmock/get_expectations', list),
      { path: '/gozzmock/status', open: true, handle: () => textReply(200, 'gozzmock status is OK') },
      { method: 'GET', path: '/metrics', handle: metrics },
    ],
    started: (server) => addInline(settings.text('expectations'), settings.nameOf('expectations'), server),
  }),
};

const only = (method: string, path: string, handle: AdminRoute['handle']): AdminRoute[] => [
  { method, path, handle },
  { path, handle: () => textReply(405, `${path} takes only ${method}`) },
];

function withExpectation(
  call: AdminCall,
  work: (sent: JsonObject, key: string, server: CompatServer) => Promise<string>,
): Promise<Reply> {
  return orRefusedAs(
    call,
    () => textReply(500, FAILURE),
    async () => {
      const sent = await jsonOf(call.request.text);
      const key = valueOf(sent, 'key') ?? '';
      if (!isRecord(sent) || typeof key !== 'string')
        throw new Refusal('invalid', 'send one object, whose "key" is text');
      return textReply(200, `Expectation with key '${key}' was ${await work(sent, key, call.server)}`);
    },
  );
}

async function add(sent: JsonObject, _key: string, server: CompatServer): Promise<string> {
  await server.engine.mocks.change({
    put: (await sentEntries(sent, entryFormat, server)).map((definition) => server.input(definition)),
  });
  return 'added';
}

async function remove(_sent: JsonObject, key: string, { engine }: CompatServer): Promise<string> {
  await engine.mocks.change({ remove: [nameOfKey(key)] });
  return 'removed';
}

async function list({ server }: AdminCall): Promise<Reply> {
  const mocks = listedMocks('gozzmock', server).sort((a, b) => b.priority - a.priority);
  const members = await mapPaced(
    mocks.entries(),
    ([at, { definition }]) =>
      `"${at}":${stringifyJson(keptFor('gozzmock', definition) ?? fromNative(definition))}`,
  );
  return textReply(200, `{${members.join(',')}}`);
}

function fromNative(definition: StoredMock): object {
  const { method = '', path = '', status, body = '' } = outlineOf(definition);
  return {
    key: definition.name,
    request: { method, path, body: '' },
    response: { httpcode: status, body },
    priority: definition.priority,
  };
}

async function metrics({ server: { engine, port } }: AdminCall): Promise<Reply> {
  const lines = ['# TYPE mockwright_calls_total counter'];
  for (const matched of [true, false])
    lines.push(
      `mockwright_calls_total{matched="${matched}"} ${(await engine.journal.read({ port, matched })).total}`,
    );
  return textReply(200, `${lines.join('\n')}\n`, 'text/plain; version=0.0.4; charset=utf-8');
}

/** gozzmock loads these before its file, so of two with one key the file's wins. */
async function addInline(text: string | undefined, from: string, server: CompatServer): Promise<void> {
  if (text === undefined) return;
  const { mocks } = server.engine;
  const isNew = ({ name = '' }: MockDefinition): boolean => !mocks.find(name);
  const definitions = await sentEntries(await jsonOf(text, from), entryFormat, server, from);
  // Decided in the change's turn, because another replica may be adding the same ones.
  await mocks.change(() => ({
    add: definitions.filter(isNew).map((definition) => server.input(definition)),
  }));
}
