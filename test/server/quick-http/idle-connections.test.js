import { expect, onTestFinished, test, vi } from 'vitest';
import { KEEP_ALIVE_MS } from '../../../src/server/keep-alive.js';
import { rawClient } from '../../support/raw-client.js';
import { serve } from '../../support/server.js';

test('an idle connection is kept for as long as its replies say, and closed soon after', async () => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  onTestFinished(() => void vi.useRealTimers());
  vi.stubEnv('MOCKWRIGHT_FAST_PATHS_OFF', '');
  const { port } = await serve({ path: '/a', body: '<a>' });
  const client = await rawClient(port);
  for (let call = 0; call < 3; call++) {
    client.send('GET /a HTTP/1.1\r\nhost: x\r\n\r\n');
    expect(await client.read(/<a>$/)).toContain(`Keep-Alive: timeout=${KEEP_ALIVE_MS / 1000}`);
    vi.advanceTimersByTime(KEEP_ALIVE_MS);
  }
  vi.advanceTimersByTime(15_000);
  expect(await client.read()).toBe('');
});
