import { DiskFiles } from '../../engine/registry/disk-files.js';
import { mapPaced } from '../../base/pacer.js';
import { stringifyJson } from '../../json/json.js';
import { formatProblem, Refusal } from '../../base/errors.js';
import type { StoredMock } from '../../model/mock-definition.js';
import type { Reply } from '../../http/reply.js';
import { jsonReply, resultReply, textReply } from '../compat/admin-replies.js';
import type { AdminCall, AdminRoute } from '../compat/admin-route.js';
import { jsonOf } from '../compat/sent-entries.js';
import { Fields, type Findings } from '../reading/fields.js';
import { type ConfigFolder, isSafeUri } from './config-folder.js';
import { listingOf, uriOf } from './listing.js';
import { readMmockMock } from './read-definition-file.js';

const ONE = '/api/mapping/*uri';

export const mappingRoutes = (folder: ConfigFolder): AdminRoute[] => [
  ...['/api/mapping', '/api/mapping/'].map((path) => ({ method: 'GET', path, handle: list })),
  { method: 'GET', path: ONE, handle: answering((call) => jsonReply(200, listingOf(existing(call)))) },
  { method: 'POST', path: ONE, handle: answering((call) => create(call, folder)) },
  { method: 'PUT', path: ONE, handle: answering((call) => update(call, folder)) },
  { method: 'DELETE', path: ONE, handle: answering((call) => remove(call, folder)) },
];

const answering =
  (handle: (call: AdminCall) => Reply | Promise<Reply>) =>
  async (call: AdminCall): Promise<Reply> => {
    try {
      return await handle(call);
    } catch (error) {
      const kind = error instanceof Refusal && error.kind;
      if (kind === 'not-found') return resultReply('not_found', 404);
      if (kind === 'conflict') return resultReply('already_exists', 409);
      if (kind === 'invalid') return resultReply(`invalid_mock_definition: ${(error as Error).message}`, 400);
      throw error;
    }
  };

const served = ({ server }: AdminCall): StoredMock[] =>
  server.engine.mocks.definitions().filter(({ port }) => port === server.port);

const find = (call: AdminCall): StoredMock | undefined =>
  served(call).find((mock) => uriOf(mock) === call.params.uri);

function existing(call: AdminCall): StoredMock {
  const mock = find(call);
  if (!mock) throw new Refusal('not-found', 'no such definition');
  return mock;
}

/** The name of a native mock says nothing about any file, and a YAML file may hold other definitions too. */
const ownsFile = (mock: StoredMock, call: AdminCall): boolean =>
  mock.meta?.mmock !== undefined && !served(call).some((other) => uriOf(other).startsWith(`${uriOf(mock)}#`));

async function list(call: AdminCall): Promise<Reply> {
  const byPriority = served(call).sort((a, b) => (b.priority ?? 0) - (a.priority ?? 0));
  const texts = await mapPaced(byPriority, (mock) => stringifyJson(listingOf(mock)));
  return textReply(200, `[${texts.join(',')}]`, 'application/json');
}

async function translated({ request, params: { uri = '' }, server }: AdminCall): Promise<object> {
  const findings: Findings = { problems: [], warnings: [] };
  const { root } = server;
  const source = { baseDir: root, root, files: new DiskFiles({ root }), converting: false };
  const { definition } = await readMmockMock(
    new Fields(await jsonOf(request.text), findings),
    uri,
    source,
    true,
  );
  if (findings.problems.length > 0) throw new Refusal('invalid', findings.problems);
  for (const warning of findings.warnings) server.log.warn(formatProblem({ ...warning, mock: uri }));
  return definition as object;
}

async function create(call: AdminCall, folder: ConfigFolder): Promise<Reply> {
  const {
    server,
    params: { uri = '' },
  } = call;
  if (!isSafeUri(uri)) throw new Refusal('invalid', 'the URI must be a plain path, such as users/get.json');
  if (find(call) || folder.has(uri)) throw new Refusal('conflict', 'the URI is taken');
  const [mock] = await server.engine.mocks.change({ add: [server.input(await translated(call))] });
  if (mock) folder.write(listingOf(mock.definition));
  return resultReply('created', 201);
}

async function update(call: AdminCall, folder: ConfigFolder): Promise<Reply> {
  const { server } = call;
  const old = existing(call);
  const { name } = old;
  const input = server.input({ ...(await translated(call)), name });
  const [mock] = await server.engine.mocks.change({ edit: { name, input } });
  if (mock && ownsFile(old, call)) folder.write(listingOf(mock.definition));
  return resultReply('updated');
}

async function remove(call: AdminCall, folder: ConfigFolder): Promise<Reply> {
  const mock = existing(call);
  await call.server.engine.mocks.change({ remove: [mock.name] });
  if (ownsFile(mock, call)) folder.remove(uriOf(mock));
  return resultReply('deleted');
}
