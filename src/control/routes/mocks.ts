import { writeLongYaml } from '../../config/offload/common-tasks.js';
import type { JournalView } from '../../engine/stores/journal-store.js';
import { isRecord } from '../../json/json.js';
import { checkIfMatch, entityTag } from '../http/entity-tag.js';
import { portNumber, readQuery } from '../http/query.js';
import { parseDocument, readDocument, readText } from '../http/read-document.js';
import { sendReport } from '../http/send-report.js';
import { wantsYaml, YAML_TYPE } from '../http/wants-yaml.js';
import { inputAt, inputsOfFile } from '../mock-inputs.js';
import type { Handler } from '../route.js';
import { showCall } from '../show-call.js';

export const PORT_QUERY = { port: portNumber };

export const listMocks: Handler = (ctx, { engine }) => {
  const { port } = readQuery(ctx.querystring, PORT_QUERY);
  return engine.mocks.definitions().filter((mock) => port === undefined || mock.port === port);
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
  const stored = added.map((mock) => mock.definition);
  ctx.status = 201;
  if (several) return stored;
  ctx.set('location', `/api/mocks/${encodeURIComponent(Buffer.from(stored[0]?.name ?? '').toString())}`);
  if (stored[0]) ctx.set('etag', entityTag(stored[0]));
  return stored[0];
};

export const getMock: Handler = async (ctx, { engine }) => {
  const { definition } = engine.mocks.get(ctx.params.name ?? '');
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
    checkIfMatch(ctx, mocks.get(name).definition);
    return { edit: { name, input } };
  });
  if (mock) ctx.set('etag', entityTag(mock.definition));
  return mock?.definition;
};

export const removeMock: Handler = async (ctx, { engine }) => {
  const name = ctx.params.name ?? '';
  let mockId = 0;
  let before: JournalView = { total: 0, dropped: 0, entries: [] };
  await engine.mocks.change(async () => {
    const { id, definition } = engine.mocks.get(name);
    checkIfMatch(ctx, definition);
    mockId = id;
    before = await engine.journal.read({ mockId });
    return { remove: [name] };
  });
  // The count went with the mock, and calls may have come while the removal was being saved.
  const { entries } = await engine.journal.read({ mockId });
  const lastSeen = before.entries.at(-1)?.id ?? 0;
  const total = before.total + entries.filter(({ id }) => id > lastSeen).length;
  sendReport(ctx, { total, dropped: total - entries.length, exact: true }, entries, showCall);
};
