import type { SourceDocument } from '../../config/source-file.js';
import { Refusal } from '../../base/errors.js';
import { isRecord, stringifyJson } from '../../json/json.js';
import { parseJson } from '../../json/parse-json.js';
import { record } from '../../model/schema/schema.js';
import { HttpError } from '../http/http-error.js';
import { portNumber, readPathParameter } from '../http/query.js';
import { parseDocument, readDocument, shaped } from '../http/read-document.js';
import type { Control, Handler } from '../route.js';
import { mergeEdit } from '../state/merge-edit.js';
import { mergePatch } from '../state/merge-patch.js';

/** Checking against it still refuses data that is nested too deeply to write out again. */
const ANY_JSON = {};
const STATE_EDIT_TYPE = 'application/vnd.mockwright.edit+json';
const EDIT_SCHEMA = record(
  { before: { type: 'string' }, after: { type: 'string' } },
  { required: ['before', 'after'] },
);

const portOf = (params: Record<string, string>): number => readPathParameter(params, 'port', portNumber);

export const listStates: Handler = async (_ctx, { engine }) =>
  Object.fromEntries([...(await engine.state.readAll())].map(([port, state]) => [port, parseJson(state)]));

export const resetStates: Handler = (_ctx, { engine }) => engine.state.reset();

export const getState: Handler = async (ctx, { engine }) =>
  parseJson(await engine.state.read(portOf(ctx.params)));

export const setState: Handler = async (ctx, control) => {
  const port = portOf(ctx.params);
  const state = stateIn(await readDocument(ctx, control), control);
  return changeState(control, port, () => state);
};

/** A merge patch cannot write a null or change one item of a list, so an editor sends what it read and made of it. */
export const patchState: Handler = async (ctx, control) => {
  const port = portOf(ctx.params);
  const document = await readDocument(ctx, control);
  if (!ctx.is(STATE_EDIT_TYPE)) {
    const patch = stateIn(document, control, 'a merge patch');
    return changeState(control, port, (state) => mergePatch(parseJson(state), patch));
  }
  const edit = shaped<{ before: string; after: string }>(document, EDIT_SCHEMA, control.root);
  const [before, after] = [edit.before, edit.after].map((text) =>
    stateIn(parseDocument(text, 'json'), control),
  );
  return changeState(control, port, (state) => mergeEdit(before, after, parseJson(state)));
};

export const resetState: Handler = (ctx, { engine }) => engine.state.reset(portOf(ctx.params));

function stateIn(document: SourceDocument, { root }: Control, what = 'state'): object {
  const value = shaped<unknown>(document, ANY_JSON, root);
  if (!isRecord(value)) throw new Refusal('invalid', `${what} must be an object, such as { "count": 1 }`);
  return value;
}

/** Stores what `change` makes of the port's state, with no call in between, and gives that. */
async function changeState(
  { engine }: Control,
  port: number,
  change: (state: string) => unknown,
): Promise<unknown> {
  const { stateBytes } = engine.options.limits;
  const changed = await engine.state.update(port, (before) => {
    const value = change(before);
    const state = stringifyJson(value);
    if (Buffer.byteLength(state) <= stateBytes) return { state, value };
    throw new HttpError(
      413,
      `the state is larger than the limit of ${stateBytes} bytes; send less, or raise the limit`,
    );
  });
  return changed.value;
}
