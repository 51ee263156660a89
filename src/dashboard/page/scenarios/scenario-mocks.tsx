import type { StoredMock } from '../../../control/api-types.js';
import { getJson, itemPath } from '../api/request.js';
import { useFetched } from '../api/use-fetched.js';
import { linkTo } from '../shell/location.js';
import { formatCount } from '../text/figures.js';
import { StateBadge } from '../ui/badges.js';

const MOST_MOCKS = 50;

/** Which state each mock needs, and where it leads. */
export function ScenarioMocks({ names, state }: { names: readonly string[]; state: string }) {
  if (names.length === 0) return <p class="faint">No mock names this scenario any more. Reset removes it.</p>;
  return (
    <>
      <table class="transitions">
        <thead>
          <tr>
            <th>Mock</th>
            <th>Answers in</th>
            <th>Moves to</th>
          </tr>
        </thead>
        <tbody>
          {names.slice(0, MOST_MOCKS).map((name) => (
            <Transition key={name} name={name} state={state} />
          ))}
        </tbody>
      </table>
      {names.length > MOST_MOCKS && <p class="faint">and {formatCount(names.length - MOST_MOCKS)} more</p>}
    </>
  );
}

function Transition({ name, state }: { name: string; state: string }) {
  const scenario = useFetched(itemPath('mocks', name), getJson<StoredMock>, ['mocks']).value?.scenario;
  const badges = (states: string | string[] | undefined, otherwise: string) =>
    states === undefined
      ? scenario && <span class="faint">{otherwise}</span>
      : [states].flat().map((one) => <StateBadge state={one} isMarked={one === state} />);
  return (
    <tr>
      <th scope="row">
        <a href={linkTo({ view: 'mocks', item: name })}>{name}</a>
      </th>
      <td>{badges(scenario?.requiredState, 'any state')}</td>
      <td>{badges(scenario?.newState, 'no change')}</td>
    </tr>
  );
}
