import type { SpaceStatus } from '../../../control/api-types.js';
import { spacePrefix } from '../../../http/space-address.js';
import { getJson } from '../api/request.js';
import { useFetched } from '../api/use-fetched.js';

/** Under `/spaces/ID/` the page shows that space, because its API addresses are relative. */
const SPACE = /\/spaces\/([^/]+)\/$/.exec(location.pathname)?.[1];
const SERVER_PAGE = SPACE === undefined ? './' : '../../';

/** What goes before a mock's path to reach what this page shows. */
export const MOCK_PREFIX = spacePrefix(SPACE);

/** Shown only where there are spaces. Within one, the API lists only that one. */
export function SpacePicker() {
  const { value: spaces = [] } = useFetched('spaces', getJson<SpaceStatus[]>, ['spaces']);
  if (spaces.length === 0) return null;
  const show = (id: string): void => location.assign(id ? `${SERVER_PAGE}spaces/${id}/` : SERVER_PAGE);
  return (
    <select
      class={SPACE === undefined ? 'space-picker' : 'space-picker chosen'}
      aria-label="Space"
      value={SPACE ?? ''}
      onChange={(event) => show(event.currentTarget.value)}
    >
      <option value="">Outside all spaces</option>
      {spaces.map(({ id, name }) => (
        <option value={id}>{name ?? `Space ${id}`}</option>
      ))}
    </select>
  );
}

export const SpaceEnded = () => (
  <p class="outage" role="alert">
    This space has ended. <a href={SERVER_PAGE}>Go to the server.</a>
  </p>
);
