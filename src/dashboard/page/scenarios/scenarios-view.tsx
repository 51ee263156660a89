import type { Scenario, ScenarioList } from '../../../control/api-types.js';
import { START_STATE } from '../../../model/mock-definition.js';
import { getJson, request } from '../api/request.js';
import { useFetched } from '../api/use-fetched.js';
import { linkTo, place } from '../shell/location.js';
import { countOf, formatCount } from '../text/figures.js';
import { StateBadge } from '../ui/badges.js';
import { fitsSearch, SearchField } from '../ui/fields.js';
import { Icon } from '../ui/icon.js';
import { Empty, ListAndDetail } from '../ui/layout.js';
import { action } from '../ui/toast.js';
import { VirtualList } from '../ui/virtual-list.js';
import { ScenarioDetail } from './scenario-detail.js';

const COLUMNS = (
  <>
    <span class="name">Scenario</span>
    <span class="main">Current state</span>
    <span class="number">States</span>
    <span class="number">Mocks</span>
  </>
);

const scenarioRow = ({ name, state, states, mocks }: Scenario) => (
  <>
    <span class="name">{name}</span>
    <span class="main">
      <StateBadge state={state} isMarked={state !== START_STATE} />
    </span>
    <span class="number faint">{formatCount(states.length)}</span>
    <span class="number faint">{formatCount(mocks.length)}</span>
  </>
);

export function ScenariosView() {
  const { value, refresh } = useFetched('scenarios', getJson<ScenarioList>, [
    'scenarios',
    'mocks',
    'traffic',
  ]);
  const { scenarios = [], paused = false } = value ?? {};
  const shown = scenarios.filter(({ name, state }) => fitsSearch(name, state));
  const open = scenarios.find(({ name }) => name === place.value.item);
  const change = (method: string, path: string, json?: object, news?: string): void =>
    action(async () => {
      await request(method, path, { json });
      await refresh();
      return news;
    })();

  const tools = (
    <>
      <SearchField label="Search scenarios" />
      <div class="actions">
        <button
          title="While paused, calls change no scenario’s state"
          onClick={() => change('PATCH', 'scenarios', { paused: !paused })}
        >
          <Icon name={paused ? 'play' : 'pause'} /> {paused ? 'Resume' : 'Pause'}
        </button>
        <button onClick={() => change('DELETE', 'scenarios', undefined, 'Every scenario is back at start')}>
          <Icon name="reset" /> Reset all
        </button>
      </div>
    </>
  );
  return (
    <ListAndDetail tools={tools} detail={open && <ScenarioDetail scenario={open} change={change} />}>
      {shown.length > 0 ? (
        <VirtualList
          label="Scenarios"
          kind="scenarios"
          columns={COLUMNS}
          items={shown}
          keyOf={({ name }) => name}
          row={scenarioRow}
        />
      ) : scenarios.length > 0 ? (
        <Empty title="No scenario fits this search" />
      ) : (
        value && (
          <Empty title="No scenarios yet">
            <p>
              A scenario lets one call change what the next one gets. Name one in a mock, and its state
              appears here.
            </p>
            <pre class="sample">
              {'scenario:\n  name: checkout\n  requiredState: start\n  newState: paid'}
            </pre>
            <a class="button primary" href={linkTo({ view: 'mocks', query: { new: 'scenario' } })}>
              Add a mock with a scenario
            </a>
          </Empty>
        )
      )}
      {scenarios.length > 0 && (
        <footer>
          {countOf(scenarios.length, 'scenario')}
          {paused && ' · paused: calls change no state'}
        </footer>
      )}
    </ListAndDetail>
  );
}
