import { useEffect } from 'preact/hooks';
import type { ServerStatus } from '../../../control/api-types.js';
import { getJson } from '../api/request.js';
import { connection } from '../api/session.js';
import { useFetched } from '../api/use-fetched.js';
import { CallsView } from '../calls/calls-view.js';
import { MocksView } from '../mocks/mocks-view.js';
import { ScenariosView } from '../scenarios/scenarios-view.js';
import { StateView } from '../state/state-view.js';
import { Dialog } from '../ui/dialog.js';
import { Toast } from '../ui/toast.js';
import { place, VIEWS } from './location.js';
import { SpaceEnded } from './spaces.js';
import { TokenPrompt } from './token-prompt.js';
import { TopBar } from './top-bar.js';

export const App = () => (connection.value === 'locked' ? <TokenPrompt /> : <Dashboard />);

function Dashboard() {
  const { view } = place.value;
  // Counts move with every call, so they are followed only while they are on show.
  const topics = view === 'mocks' ? (['mocks', 'calls', 'traffic'] as const) : (['mocks'] as const);
  const { value: status, error, refresh } = useFetched('status', getJson<ServerStatus>, topics);
  useEffect(() => {
    document.title = `${VIEWS[view]} · Mockwright`;
    if (view === 'mocks' && status) void refresh();
  }, [view]);
  // The stream also ends when the page's space does, and only an answer can tell that from an outage.
  const isOffline = connection.value === 'offline';
  useEffect(() => void (isOffline && refresh()), [isOffline]);
  if (error?.status === 404) return <SpaceEnded />;

  return (
    <>
      <TopBar status={status} />
      {isOffline && (
        <p class="outage" role="alert">
          The server does not answer, so this may be out of date. The page will catch up when it is back.
        </p>
      )}
      {status && view === 'calls' && <CallsView status={status} />}
      {status && view === 'mocks' && <MocksView status={status} refresh={refresh} />}
      {status && view === 'scenarios' && <ScenariosView />}
      {status && view === 'state' && <StateView status={status} />}
      <Dialog />
      <Toast />
    </>
  );
}
