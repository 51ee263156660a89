import type { Awaitable } from '../../engine/stores/awaitable.js';
import type { TurnStore } from '../../engine/stores/turn-store.js';
import type { Reply } from '../../http/reply.js';
import type { PathParams } from '../../http/request.js';
import { jsonReply, resultReply } from '../compat/admin-replies.js';
import type { AdminCall, AdminRoute } from '../compat/admin-route.js';
import { mmockState, nativeState } from './scenario-states.js';

const changing =
  (change: (turns: TurnStore, params: PathParams) => Awaitable<void>, result = 'updated') =>
  async ({ server, params }: AdminCall): Promise<Reply> => {
    await change(server.engine.turns, params);
    return resultReply(result);
  };

export const SCENARIO_ROUTES: AdminRoute[] = [
  { method: 'GET', path: '/api/scenarios', handle: list },
  {
    method: 'GET',
    path: '/api/scenarios/reset_all',
    handle: changing((turns) => turns.resetScenarios(), 'reset'),
  },
  { method: 'PUT', path: '/api/scenarios/set/:name/:state', handle: changing(setState) },
  { method: 'PUT', path: '/api/scenarios/pause', handle: changing((turns) => turns.pauseScenarios(true)) },
  { method: 'PUT', path: '/api/scenarios/unpause', handle: changing((turns) => turns.pauseScenarios(false)) },
];

async function list({ server }: AdminCall): Promise<Reply> {
  const { states } = await server.engine.turns.scenarios();
  const byName = [...states.keys()].sort().map((name) => [name, mmockState(states.get(name) ?? '')]);
  return jsonReply(200, Object.fromEntries(byName), 'text/plain; charset=utf-8', 2);
}

/** A pause in mmock holds against this route too. */
async function setState(turns: TurnStore, { name = '', state = '' }: PathParams): Promise<void> {
  if (!(await turns.scenarios()).paused) await turns.setScenario(name.toLowerCase(), nativeState(state));
}
