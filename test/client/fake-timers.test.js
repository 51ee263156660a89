import { expect, onTestFinished, test, vi } from 'vitest';
// The build is what keeps hold of the real timers.
import { startServer } from '../../dist/index.js';
import { send } from '../support/server.js';

test("a user's fake timers do not stop the server or its client", async () => {
  vi.useFakeTimers({ now: 0 });
  onTestFinished(() => vi.useRealTimers());
  const { client, url, close } = await startServer({ mocks: [{ path: '/fixed', body: 'fixed' }] });
  await client.addMock({ path: '/late', delay: 20, body: 'late' });
  await client.addMock({ path: '/script', response: '() => "script"' });

  for (const name of ['fixed', 'late', 'script']) expect((await send(`${url}/${name}`)).text).toBe(name);
  await expect(client.verify({ path: '/never', times: 1, timeout: 20 })).rejects.toThrow('but got 0');
  const { calls } = await client.calls();
  expect(calls.map(({ time }) => time.startsWith('1970'))).toEqual([false, false, false]);
  await close();
});
