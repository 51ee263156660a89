import { Refusal } from '../../model/errors.js';
import { isRecord, stringifyJson } from '../../model/json.js';
import { parseJson } from '../../model/parse-json.js';
import { HttpError } from '../http/http-error.js';
import { portNumber, readPathParameter } from '../http/query.js';
import { readDocument, shaped } from '../http/read-document.js';
import type { Handler } from '../route.js';

/** Checking against it still refuses data that is nested too deeply to write out again. */
const ANY_JSON = {};

const portOf = (params: Record<string, string>): number => readPathParameter(params, 'port', portNumber);

export const listStates: Handler = async (_ctx, { engine }) =>
  Object.fromEntries([...(await engine.state.readAll())].map(([port, state]) => [port, parseJson(state)]));

export const resetStates: Handler = (_ctx, { engine }) => engine.state.reset();

export const getState: Handler = async (ctx, { engine }) =>
  parseJson(await engine.state.read(portOf(ctx.params)));

export const setState: Handler = async (ctx, control) => {
  const { engine } = control;
  const port = portOf(ctx.params);
  const value = shaped<unknown>(await readDocument(ctx, control), ANY_JSON, control.root);
  if (!isRecord(value)) throw new Refusal('invalid', 'state must be an object, such as { "count": 1 }');
  const state = stringifyJson(value);
  const { stateBytes } = engine.options.limits;
  if (Buffer.byteLength(state) > stateBytes) {
    throw new HttpError(
      413,
      `the state is larger than the limit of ${stateBytes} bytes; send less, or raise the limit`,
    );
  }
  await engine.state.update(port, () => ({ state }));
  return value;
};

export const resetState: Handler = (ctx, { engine }) => engine.state.reset(portOf(ctx.params));
