import { once } from 'node:events';
import { get } from 'node:http';
import { expect, test } from 'vitest';
import { readEvents } from '../../src/client/read-events.js';
import { serve } from '../support/server.js';

async function openPage(server) {
  const [response] = await once(get(`${server.controlUrl}/api/events`, { agent: false }), 'response');
  const events = readEvents(response);
  const next = async () => (await events.next()).value;
  expect(await next()).toEqual({ event: 'reload', data: { reason: 'connected' } });
  return { response, next };
}

/** Sockets cannot bring calls fast enough to fill a batch or a connection's buffers in a short test. */
async function journalFiller(server) {
  await server.call(`/${'x'.repeat(1900)}`);
  const [entry] = (await server.engine.journal.read()).entries;
  return (count) => {
    for (let call = 0; call < count; call++) server.engine.journal.add({ ...entry }, false);
  };
}

test('every page hears of calls and changes, until the server stops', async () => {
  const server = await serve();
  const pages = [await openPage(server), await openPage(server)];
  const expectEverywhere = async (event) => {
    for (const page of pages) expect(await page.next()).toMatchObject(event);
  };
  await server.add({ name: 'a', path: '/a', preserveHistory: false });
  await expectEverywhere({ event: 'changed', data: ['mocks'] });
  await server.call('/a');
  await expectEverywhere({ event: 'calls', data: [{ mock: 'a', url: '/a', status: 200, kept: false }] });
  pages.pop().response.destroy();
  await server.control('/api/calls', { method: 'DELETE' });
  await expectEverywhere({ event: 'changed', data: ['calls'] });
  await server.close();
  expect(await pages[0].next()).toBeUndefined();
});

test('a flood is replaced by one request to reload, and then events go on', async () => {
  const server = await serve({});
  const addCalls = await journalFiller(server);
  const page = await openPage(server);
  addCalls(5000);
  expect(await page.next()).toEqual({ event: 'reload', data: { reason: 'dropped' } });
  await server.call('/after');
  expect((await page.next()).data).toMatchObject([{ url: '/after' }]);
});

test('nothing piles up for a page that has stopped reading, and it is told when it reads again', async () => {
  const server = await serve({});
  const addCalls = await journalFiller(server);
  const [stalled, reading] = [await openPage(server), await openPage(server)];
  // About 20 MB, which is more than the system buffers for a connection.
  const [batches, perBatch] = [50, 200];
  for (let batch = 0; batch < batches; batch++) {
    addCalls(perBatch);
    expect((await reading.next()).data).toHaveLength(perBatch);
  }
  let event = await stalled.next();
  let received = 0;
  for (; event.event === 'calls'; event = await stalled.next()) received++;
  expect(event).toEqual({ event: 'reload', data: { reason: 'dropped' } });
  expect(received).toBeLessThan(batches);
});
