import { writeLongYaml } from '../../config/offload/common-tasks.js';
import { Refusal } from '../../base/errors.js';
import type { Mock } from '../../engine/mock.js';
import { listedForm } from '../../engine/mock-origin.js';
import type { JournalView } from '../../engine/stores/journal-store.js';
import { isRecord } from '../../json/json.js';
import { checkIfMatch, entityTag } from '../http/entity-tag.js';
import { anyText, portNumber, readQuery } from '../http/query.js';
import { parseDocument, readDocument, readText } from '../http/read-document.js';
import { sendReport } from '../http/send-report.js';
import { wantsYaml, YAML_TYPE } from '../http/wants-yaml.js';
import { inputAt, inputsOfFile } from '../mock-inputs.js';
import type { Handler } from '../route.js';
import { showCall } from '../show-call.js';

export const PORT_QUERY = { port: portNumber };

export const MOCKS_QUERY = { tag: anyText, ...PORT_QUERY };

const fits =
  ({ port, tag }: { port?: number; tag?: string }) =>
  ({ definition }: Mock): boolean =>
    (port === undefined || definition.port === port) &&
    (tag === undefined || [definition.tag].flat().includes(tag));

export const listMocks: Handler = (ctx, { engine }) =>
  engine.mocks
    .list()
    .filter(fits(readQuery(ctx.querystring, MOCKS_QUERY)))
    .map(listedForm);

/** In a space, the server's mocks stay. */
export const removeMocks: Handler = async (ctx, { engine: { mocks } }) => {
  const filter = readQuery(ctx.querystring, MOCKS_QUERY);
  if (!filter.tag)
    throw new Refusal('invalid', [
      { field: 'tag', message: 'name the tag of the mocks to remove; POST /api/reset removes all' },
    ]);
  let removed: string[] = [];
  await mocks.change(() => {
    removed = mocks
      .list()
      .filter(fits(filter))
      .filter((mock) => mocks.owns(mock))
      .map(({ name }) => name);
    return { remove: removed };
  });
  return { removed };
};

export const addMocks: Handler = async (ctx, control) => {
  const { engine, root } = control;
  const text = await readText(ctx, control);
  const document = await parseDocument(text, ctx.get('content-type'));
  const { value } = document;
  const isFile = isRecord(value) && Object.hasOwn(value, 'mocks');
  const several = isFile
    ? (await inputsOfFile(text, control)).inputs
    : Array.isArray(value) && value.map((mock, at) => inputAt(document, [at], mock, root));
  const added = await engine.mocks.change({ add: several || [inputAt(document, [], value, root)] });
  const stored = added.map(listedForm);
  ctx.status = 201;
  if (several) return stored;
  ctx.set('location', `/api/mocks/${encodeURIComponent(Buffer.from(stored[0]?.name ?? '').toString())}`);
  if (stored[0]) ctx.set('etag', entityTag(stored[0]));
  return stored[0];
};

export const getMock: Handler = async (ctx, { engine }) => {
  const definition = listedForm(engine.mocks.get(ctx.params.name ?? ''));
  const asYaml = wantsYaml(ctx);
  ctx.set('etag', entityTag(definition));
  if (!asYaml) return definition;
  ctx.body = await writeLongYaml(definition);
  return ctx.set('content-type', YAML_TYPE);
};

export const editMock: Handler = async (ctx, control) => {
  const document = await readDocument(ctx, control);
  const input = inputAt(document, [], document.value, control.root);
  const { mocks } = control.engine;
  const name = ctx.params.name ?? '';
  const [mock] = await mocks.change(() => {
    checkIfMatch(ctx, listedForm(mocks.get(name)));
    return { edit: { name, input } };
  });
  if (mock) ctx.set('etag', entityTag(listedForm(mock)));
  return mock && listedForm(mock);
};

export const removeMock: Handler = async (ctx, { engine }) => {
  const name = ctx.params.name ?? '';
  let mockId = 0;
  let before: JournalView = { total: 0, dropped: 0, entries: [] };
  await engine.mocks.change(async () => {
    const mock = engine.mocks.get(name);
    checkIfMatch(ctx, listedForm(mock));
    mockId = mock.id;
    before = await engine.journal.read({ mockId });
    return { remove: [name] };
  });
  // The count went with the mock, and calls may have come while the removal was being saved.
  const { entries } = await engine.journal.read({ mockId });
  const lastSeen = before.entries.at(-1)?.id ?? 0;
  const total = before.total + entries.filter(({ id }) => id > lastSeen).length;
  sendReport(ctx, { total, dropped: total - entries.length, exact: true }, entries, showCall);
};
