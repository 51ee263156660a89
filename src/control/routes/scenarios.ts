import type { Engine } from '../../engine/engine.js';
import { Refusal } from '../../base/errors.js';
import { START_STATE } from '../../model/mock-definition.js';
import { nearestWord } from '../../base/nearest-word.js';
import { record } from '../../model/schema/schema.js';
import type { Scenario, ScenarioList } from '../api-types.js';
import { readDocument, shaped } from '../http/read-document.js';
import type { Handler } from '../route.js';

const STATE_SCHEMA = record({ state: { type: 'string' } }, { required: ['state'] });
const PAUSE_SCHEMA = record({ paused: { type: 'boolean' } }, { required: ['paused'] });

export const listScenarios: Handler = (_ctx, { engine }) => scenarioList(engine);

export const pauseScenarios: Handler = async (ctx, control) => {
  const { paused } = shaped<{ paused: boolean }>(
    await readDocument(ctx, control),
    PAUSE_SCHEMA,
    control.root,
  );
  await control.engine.turns.pauseScenarios(paused);
  return scenarioList(control.engine);
};

export const resetScenarios: Handler = (_ctx, { engine }) => engine.turns.resetScenarios();

export const getScenario: Handler = (ctx, { engine }) => scenarioNamed(engine, ctx.params.name);

export const setScenario: Handler = async (ctx, control): Promise<Scenario> => {
  const { state } = shaped<{ state: string }>(await readDocument(ctx, control), STATE_SCHEMA, control.root);
  const scenario = await scenarioNamed(control.engine, ctx.params.name);
  if (!scenario.states.includes(state)) {
    const message = `no mock of scenario "${scenario.name}" names the state "${state}"; use ${scenario.states.join(', ')}`;
    throw new Refusal('invalid', [{ field: 'state', message }]);
  }
  await control.engine.turns.setScenario(scenario.name, state);
  return { ...scenario, state };
};

export const resetScenario: Handler = async (ctx, { engine }) => {
  const { name } = await scenarioNamed(engine, ctx.params.name);
  await engine.turns.resetScenarios([name]);
};

async function scenarioList(engine: Engine): Promise<ScenarioList> {
  const { paused, states } = await engine.turns.scenarios();
  const known = new Map<string, { states: string[]; mocks: string[] }>();
  const entryOf = (name: string): { states: string[]; mocks: string[] } => {
    const entry = known.get(name) ?? { states: [START_STATE], mocks: [] };
    known.set(name, entry);
    return entry;
  };
  for (const { scenario, definition } of engine.mocks.list()) {
    if (!scenario) continue;
    const entry = entryOf(scenario.name);
    entry.states.push(...(scenario.required ?? []), scenario.next ?? START_STATE);
    entry.mocks.push(definition.name);
  }
  // A state can be one that no mock names: after an edit, or when a stand-in's route has set it.
  for (const [name, state] of states) entryOf(name).states.push(state);
  const scenarios = [...known].map(([name, entry]) => ({
    name,
    state: states.get(name) ?? START_STATE,
    states: [...new Set(entry.states)],
    mocks: entry.mocks,
  }));
  return { paused, scenarios };
}

async function scenarioNamed(engine: Engine, name = ''): Promise<Scenario> {
  const { scenarios } = await scenarioList(engine);
  const scenario = scenarios.find((candidate) => candidate.name === name);
  if (scenario) return scenario;
  const nearest = nearestWord(
    name,
    scenarios.map((candidate) => candidate.name),
  );
  const remedy = nearest ? `did you mean "${nearest}"?` : 'add a mock that names it first';
  throw new Refusal('not-found', `there is no scenario named "${name}"; ${remedy}`);
}
