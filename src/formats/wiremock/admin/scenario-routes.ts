import { groupBy } from '../../../base/group-by.js';
import type { Mock } from '../../../engine/mock.js';
import { START_STATE } from '../../../model/mock-definition.js';
import { swappedState } from '../translate-mapping.js';
import { mappingOf, type Mappings } from './mappings.js';
import { AdminError, DONE, type Handlers, listReply, sentObject } from './replies.js';

function statesOf(mocks: readonly Mock[]): string[] {
  const states = mocks.flatMap(({ scenario }) => [scenario?.required ?? [], scenario?.next ?? []].flat());
  return [...new Set(states)].map(swappedState);
}

export function scenarioRoutes(mappings: Mappings): Handlers {
  function byName(): Map<string, Mock[]> {
    const members = mappings.list().filter(({ scenario }) => scenario);
    return groupBy(members.reverse(), ({ scenario }) => scenario?.name ?? '');
  }

  return {
    async 'GET /scenarios'({ server }) {
      const { states } = await server.engine.turns.scenarios();
      return listReply('scenarios', byName(), ([name, mocks]) => ({
        id: name,
        name,
        state: swappedState(states.get(name) ?? START_STATE),
        possibleStates: statesOf(mocks),
        mappings: mocks.map(({ definition }) => mappingOf(definition)),
      }));
    },
    async 'POST /scenarios/reset'({ server }) {
      await server.engine.turns.resetScenarios();
      return DONE;
    },
    async 'PUT /scenarios/:name/state'(call) {
      const { name = '' } = call.params;
      const [{ state }, mocks] = [await sentObject(call), byName().get(name)];
      if (!mocks) throw new AdminError(404, 404, `Scenario ${name} does not exist`);
      if (typeof state === 'string' && !statesOf(mocks).includes(state))
        throw new AdminError(422, 11, `Scenario ${name} does not support state ${state}`);
      await call.server.engine.turns.setScenario(
        name,
        typeof state === 'string' ? swappedState(state) : START_STATE,
      );
      return DONE;
    },
  };
}
