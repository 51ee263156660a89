import { render } from 'preact';
import { followServer, stopFollowing } from './api/changes.js';
import { connection } from './api/session.js';
import { hasDrafts } from './editor/drafts.js';
import { App } from './shell/app.js';
import { keepFocus } from './shell/focus.js';
import { handleShortcut } from './shell/shortcuts.js';

addEventListener('keydown', handleShortcut);
addEventListener('beforeunload', (event) => hasDrafts() && event.preventDefault());

// A hidden tab costs the server nothing, and leaves the browser's few connections to the others.
document.addEventListener('visibilitychange', () => {
  if (document.hidden) stopFollowing();
  else if (connection.peek() !== 'locked') void followServer();
});

if (!document.hidden) void followServer();
const root = document.body.appendChild(Object.assign(document.createElement('div'), { id: 'app' }));
keepFocus(root);
render(<App />, root);
