import type { Scenario } from '../../../control/api-types.js';
import { itemPath } from '../api/request.js';
import { linkTo } from '../shell/location.js';
import { formatCount } from '../text/figures.js';
import { Segments } from '../ui/fields.js';
import { Icon } from '../ui/icon.js';
import { Detail, Section } from '../ui/layout.js';

const MOST_MOCKS = 100;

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
        <ul class="links">
          {mocks.slice(0, MOST_MOCKS).map((mock) => (
            <li>
              <a href={linkTo({ view: 'mocks', item: mock })}>{mock}</a>
            </li>
          ))}
          {mocks.length > MOST_MOCKS && (
            <li class="faint">and {formatCount(mocks.length - MOST_MOCKS)} more</li>
          )}
          {mocks.length === 0 && (
            <li class="faint">No mock names this scenario any more. Reset removes it.</li>
          )}
        </ul>
      </Section>
    </Detail>
  );
}
