import type { Engine } from './engine.js';

/** With no part named, everything is reset. With a part set to true, only such parts are. */
export interface ResetOptions {
  /** Removes the mocks. */
  mocks?: boolean;
  /** Empties the journal and its counts. */
  calls?: boolean;
  scenarios?: boolean;
  state?: boolean;
  /** Refills uses, and restarts rotations and sequences. */
  uses?: boolean;
  /** Only this port, and the scenarios that its mocks name. */
  port?: number;
}

export async function reset(engine: Engine, { port, ...parts }: ResetOptions = {}): Promise<void> {
  const onlyNamed = Object.values(parts).includes(true);
  const wants = (part: keyof typeof parts): boolean => parts[part] ?? !onlyNamed;
  const mocks = engine.mocks
    .list()
    .filter(({ definition }) => port === undefined || definition.port === port);
  // This goes first, because it is the one step that can be refused.
  if (wants('mocks')) await engine.mocks.change({ clear: port === undefined || { port } });
  if (wants('uses')) await engine.turns.refill(mocks.map(({ id }) => id));
  if (wants('scenarios')) {
    await engine.turns.resetScenarios(
      port === undefined ? undefined : mocks.flatMap(({ scenario }) => scenario?.name ?? []),
    );
  }
  if (wants('state')) await engine.state.reset(port);
  if (wants('calls')) await engine.journal.clear(port);
}
