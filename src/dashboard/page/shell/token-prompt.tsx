import { useSignal } from '@preact/signals';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { messageOf } from '../../../base/errors.js';
import { followServer } from '../api/changes.js';
import { ApiError, request } from '../api/request.js';
import { connection, setToken } from '../api/session.js';

export function TokenPrompt() {
  const field = useRef<HTMLInputElement>(null);
  const complaint = useSignal('');
  useLayoutEffect(() => field.current?.focus(), []);

  async function unlock(event: Event): Promise<void> {
    event.preventDefault();
    setToken(field.current?.value.trim() ?? '');
    try {
      await request('GET', 'calls?limit=0');
      connection.value = 'connecting';
      void followServer();
    } catch (error) {
      setToken('');
      const isWrong = error instanceof ApiError && error.status === 401;
      complaint.value = isWrong ? 'That is not this server’s token.' : messageOf(error);
      field.current?.select();
    }
  }

  return (
    <main class="gate">
      <form onSubmit={(event) => void unlock(event)}>
        <img src="dashboard/icon.svg" alt="" width="36" height="36" />
        <h1>This server needs a token</h1>
        <p>
          Enter the one given with <code>--token</code> or <code>MOCKWRIGHT_TOKEN</code>. It is kept until you
          close this tab.
        </p>
        <input
          ref={field}
          type="password"
          aria-label="Token"
          placeholder="Token"
          autocomplete="off"
          required
        />
        {complaint.value && (
          <p class="bad" role="alert">
            {complaint}
          </p>
        )}
        <button class="primary">Unlock</button>
      </form>
    </main>
  );
}
