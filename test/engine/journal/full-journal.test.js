import { expect, onTestFinished, test, vi } from 'vitest';
import { standIn } from '../../formats/stand-in.js';
import { serve } from '../../support/server.js';
import { call } from '../stores/store-suite.js';

const CALLS = 200;
const BODY = JSON.stringify({ padding: 'x'.repeat(2000) });

/**
 * Gives the reply, and the most calls whose bodies were read in one turn of the event loop. The clock advances by a
 * millisecond with each such call, and not otherwise, so that the result is the same on any machine.
 */
async function readsPerTurn(server, request) {
  const [start, read] = [performance.now(), new Set()];
  let [elapsed, most] = [0, 0];
  const { journal } = server.engine;
  for (let at = 0; at < CALLS; at++) journal.add(call('/orders', { port: server.port, body: BODY }), true);
  for (const [at, entry] of (await journal.read()).entries.entries()) {
    const { body } = entry.request;
    const get = () => {
      if (read.size === 0) setImmediate(() => read.clear());
      if (!read.has(at)) elapsed++;
      most = Math.max(most, read.add(at).size);
      return body;
    };
    Object.defineProperty(entry.request, 'body', { get, enumerable: true });
  }
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => start + elapsed);
  onTestFinished(() => clock.mockRestore());
  const reply = await request();
  expect(elapsed).toBeGreaterThanOrEqual(CALLS);
  return { most, ...reply };
}

test.each([
  ['a list', '/api/calls', undefined, 200],
  ['a search', '/api/calls?search=absent', undefined, 200],
  ['a verification', '/api/verify', { match: { json: { id: 1 } }, times: 0 }, 200],
  ['a report of the closest calls', '/api/verify', { path: '/other', match: { json: { id: 1 } } }, 409],
])('%s lets other calls in as it reads the journal', async (_, path, json, status) => {
  const server = await serve({ path: '/orders' });
  const reply = await readsPerTurn(server, () => server.control(path, { json }));
  expect(reply.status).toBe(status);
  expect(reply.most).toBeLessThan(CALLS * 0.75);
});

test.each([
  ['mockserver', 'PUT', '/mockserver/retrieve?type=logs'],
  ['mockserver', 'PUT', '/mockserver/retrieve?type=requests'],
  ['mockallan', 'GET', '/request-body-list'],
  ['mmock', 'GET', '/api/request/all'],
])('so does %s with %s %s', async (compat, method, path) => {
  const server = await standIn(compat, {
    compatSettings: compat === 'mmock' ? { consolePort: 0, requestStorageCapacity: CALLS } : {},
  });
  const reply = await readsPerTurn(server, () => server.admin(path, { method }));
  expect(reply.status).toBe(200);
  expect(reply.most).toBeLessThan(CALLS * 0.75);
});

test('calls go on while the journal unpacks its entries, and are part of the reading', async () => {
  const { journal } = (await serve()).engine;
  for (let at = 0; at < CALLS; at++) journal.add(call('/early'), true);
  let now = performance.now();
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now++);
  onTestFinished(() => clock.mockRestore());
  setImmediate(() => journal.add(call('/late'), true));
  const { entries, total } = await journal.read();
  expect([entries.length, total, entries.at(-1).request.url]).toEqual([CALLS + 1, CALLS + 1, '/late']);
});
