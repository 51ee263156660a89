import type { ResetRequest } from '../model/reset-request.js';
import type { Engine } from './engine.js';

export async function reset(engine: Engine, { port, to, ...parts }: ResetRequest = {}): Promise<void> {
  const onlyNamed = Object.values(parts).includes(true);
  const wants = (part: keyof typeof parts): boolean => parts[part] ?? !onlyNamed;
  const mocks = engine.mocks
    .list()
    .filter(({ definition }) => port === undefined || definition.port === port);
  // This goes first, because it is the one step that can be refused.
  if (to && parts.mocks !== false) await engine.starting.restore(port);
  else if (wants('mocks')) await engine.mocks.change({ clear: port === undefined || { port } });
  if (wants('uses')) await engine.turns.refill(mocks.map(({ id }) => id));
  if (wants('scenarios')) {
    await engine.turns.resetScenarios(
      port === undefined ? undefined : mocks.flatMap(({ scenario }) => scenario?.name ?? []),
    );
  }
  if (wants('state')) await engine.state.reset(port);
  if (wants('clock') && port === undefined) await engine.clock.change(() => undefined);
  if (wants('calls')) await engine.journal.clear(port);
}
