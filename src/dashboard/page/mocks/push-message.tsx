import { useState } from 'preact/hooks';
import type { PushResult } from '../../../control/api-types.js';
import { itemPath, request } from '../api/request.js';
import { countOf } from '../text/figures.js';
import { action } from '../ui/toast.js';

/** Sends a text to the open WebSockets of a mock. */
export function PushMessage({ name }: { name: string }) {
  const [body, setBody] = useState('');
  const push = action(async () => {
    const response = await request('POST', `${itemPath('mocks', name)}/messages`, { json: { body } });
    const { connections } = (await response.json()) as PushResult;
    return `Sent to ${countOf(connections, 'connection')}`;
  });
  return (
    <form
      class="push"
      onSubmit={(event) => {
        event.preventDefault();
        push();
      }}
    >
      <input
        class="mono"
        aria-label="Message"
        placeholder="A message for the open connections"
        value={body}
        onInput={(event) => setBody(event.currentTarget.value)}
      />
      <button>Push</button>
    </form>
  );
}
