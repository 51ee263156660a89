import type { Scenario } from '../../../control/api-types.js';
import { itemPath } from '../api/request.js';
import { Segments } from '../ui/fields.js';
import { Icon } from '../ui/icon.js';
import { Detail, Section } from '../ui/layout.js';
import { ScenarioMocks } from './scenario-mocks.js';

interface Props {
  scenario: Scenario;
  change: (method: string, path: string, json?: object) => void;
}

export function ScenarioDetail({ scenario: { name, state, states, mocks }, change }: Props) {
  const path = itemPath('scenarios', name);
  const reset = (
    <button onClick={() => change('DELETE', path)}>
      <Icon name="reset" /> Reset
    </button>
  );
  return (
    <Detail title={name} actions={reset}>
      <Section title="Current state">
        <Segments
          label="State"
          options={states.map((one) => [one, one])}
          value={state}
          onChange={(next) => change('PUT', path, { state: next })}
        />
        <p class="faint">Choose a state to move the scenario there.</p>
      </Section>
      <Section title="Mocks">
        <ScenarioMocks names={mocks} state={state} />
      </Section>
    </Detail>
  );
}
