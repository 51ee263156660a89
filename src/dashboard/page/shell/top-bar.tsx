import type { ServerStatus } from '../../../control/api-types.js';
import { connection } from '../api/session.js';
import { formatCount } from '../text/figures.js';
import { IconButton } from '../ui/icon.js';
import { asLeft, linkTo, place, type View, VIEWS } from './location.js';
import { showShortcuts } from './shortcuts.js';
import { SpacePicker } from './spaces.js';
import { switchTheme, theme } from './theme.js';

const CONNECTION_WORDS = {
  connecting: 'Connecting',
  live: 'Live',
  offline: 'Reconnecting',
  locked: 'Locked',
};

export function TopBar({ status }: { status?: ServerStatus }) {
  const isDark = theme.value === 'dark';
  return (
    <header class="top-bar">
      <h1 title={status && `Mockwright ${status.version}`}>
        <img src="dashboard/icon.svg" alt="" width="20" height="20" />
        <span>Mockwright</span>
      </h1>
      <nav>
        {Object.entries(VIEWS).map(([view, title]) => (
          <a
            href={linkTo(asLeft(view as View))}
            aria-current={view === place.value.view ? 'page' : undefined}
          >
            {title}
            {view === 'mocks' && status && <span class="count">{formatCount(status.mocks.length)}</span>}
          </a>
        ))}
      </nav>
      <SpacePicker />
      <span class={`connection ${connection.value}`} role="status">
        <span>{CONNECTION_WORDS[connection.value]}</span>
      </span>
      <IconButton icon="keyboard" label="Keyboard shortcuts" onClick={showShortcuts} />
      <IconButton
        icon={isDark ? 'sun' : 'moon'}
        label={`Use the ${isDark ? 'light' : 'dark'} theme`}
        onClick={switchTheme}
      />
    </header>
  );
}
