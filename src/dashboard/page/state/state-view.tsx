import type { ServerStatus } from '../../../control/api-types.js';
import { getJson, itemPath, request } from '../api/request.js';
import { useFetched } from '../api/use-fetched.js';
import { draftOf } from '../editor/drafts.js';
import { portsOf } from '../mocks/ports-of.js';
import { linkTo, place } from '../shell/location.js';
import { UnsavedMark } from '../ui/badges.js';
import { ask } from '../ui/dialog.js';
import { Icon } from '../ui/icon.js';
import { Empty, ListAndDetail } from '../ui/layout.js';
import { action } from '../ui/toast.js';
import { VirtualList } from '../ui/virtual-list.js';
import { StateDetail } from './state-detail.js';

const MOST_KEYS = 30;

const COLUMNS = (
  <>
    <span class="name">Port</span>
    <span class="main">Keys</span>
  </>
);

const resetAll = action(async () => {
  if (
    !(await ask('Reset the state of every port?', 'Everything that scripts have stored is removed.', {
      Reset: 'danger',
    }))
  )
    return;
  await request('DELETE', 'state');
});

export function StateView({ status }: { status: ServerStatus }) {
  const { value: states = {} } = useFetched('state', getJson<Record<string, object>>, ['state', 'traffic']);
  const ports = portsOf(status, Object.keys(states));
  const { item } = place.value;
  const tools = (
    <>
      <p class="spacer faint">
        The scripts of one port share its <code>state</code>.
      </p>
      <button onClick={resetAll}>
        <Icon name="reset" /> Reset all
      </button>
    </>
  );
  return (
    <ListAndDetail tools={tools} detail={item && <StateDetail key={item} port={item} />}>
      {ports.length > 0 ? (
        <VirtualList
          label="Ports"
          kind="state"
          columns={COLUMNS}
          items={ports}
          keyOf={(port) => port}
          row={(port) => <StateCells port={port} state={states[port]} />}
        />
      ) : (
        <Empty title="No state yet">
          <p>Add a mock whose script remembers something, and you can read and change it here.</p>
          <pre class="sample">
            {'response: |\n  (req, { state }) =>\n    (state.visits = (state.visits ?? 0) + 1)'}
          </pre>
          <a class="button primary" href={linkTo({ view: 'mocks', query: { new: 'mock' } })}>
            Add a mock
          </a>
        </Empty>
      )}
    </ListAndDetail>
  );
}

function StateCells({ port, state = {} }: { port: string; state?: object }) {
  const keys = Object.keys(state).slice(0, MOST_KEYS).join(', ');
  return (
    <>
      <span class="name">
        {draftOf(itemPath('state', port)) && <UnsavedMark />}
        {port}
      </span>
      <span class={keys ? 'main mono' : 'main faint'}>{keys || 'empty'}</span>
    </>
  );
}
