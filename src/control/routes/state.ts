import { mapPaced } from '../../base/pacer.js';
import { parseLongJson } from '../../config/offload/common-tasks.js';
import { runTask } from '../../config/offload/text-task.js';
import { HttpError } from '../http/http-error.js';
import { portNumber, readPathParameter } from '../http/query.js';
import { readText } from '../http/read-document.js';
import type { Control, Handler, RouteContext } from '../route.js';
import { changeStateTask, type StateChange } from '../state/change-state.js';

const STATE_EDIT_TYPE = 'application/vnd.mockwright.edit+json';

const portOf = (params: Record<string, string>): number => readPathParameter(params, 'port', portNumber);

export const listStates: Handler = async (_ctx, { engine }) => {
  // A store fills in a port's initial state only when that port is asked for.
  const ports = engine.mocks
    .list()
    .flatMap(({ initialState, definition }) => (initialState ? definition.port : []));
  for (const port of new Set(ports)) await engine.state.read(port);
  return Object.fromEntries(
    await mapPaced(await engine.state.readAll(), async ([port, state]) => [port, await parseLongJson(state)]),
  );
};

export const resetStates: Handler = (_ctx, { engine }) => engine.state.reset();

export const getState: Handler = async (ctx, { engine }) =>
  parseLongJson(await engine.state.read(portOf(ctx.params)));

export const setState: Handler = (ctx, control) => changeState(ctx, control, 'whole');

export const patchState: Handler = (ctx, control) =>
  changeState(ctx, control, ctx.is(STATE_EDIT_TYPE) ? 'edit' : 'patch');

export const resetState: Handler = (ctx, { engine }) => engine.state.reset(portOf(ctx.params));

/** Stores what the request makes of the port's state, with no call in between, and answers with that. */
async function changeState(ctx: RouteContext, control: Control, kind: StateChange['kind']): Promise<void> {
  const { engine } = control;
  const { stateBytes } = engine.options.limits;
  const port = portOf(ctx.params);
  const sent = { text: await readText(ctx, control), contentType: ctx.get('content-type') };
  const whole = kind === 'whole' ? await runTask(changeStateTask, { kind, sent, current: '{}' }) : undefined;
  const { shown } = await engine.state.update(port, async (current) => {
    const { value } = whole ?? (await runTask(changeStateTask, { kind, sent, current }));
    if (Buffer.byteLength(value.state) <= stateBytes) return value;
    throw new HttpError(
      413,
      `the state is larger than the limit of ${stateBytes} bytes; send less, or raise the limit`,
    );
  });
  ctx.body = `${shown}\n`;
  ctx.set('content-type', 'application/json');
}
