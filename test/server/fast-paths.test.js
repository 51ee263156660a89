import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { WorkerPool } from '../../src/sandbox/pool/worker-pool.js';
import { send, serve } from '../support/server.js';

describe.each([
  ['on', '', { readByNode: 0, trips: 1 }],
  ['off', 'quick-http,run-ahead', { readByNode: 1, trips: 3 }],
])('with fast paths %s', (_, off, expected) => {
  const start = (mock) => {
    vi.stubEnv('MOCKWRIGHT_FAST_PATHS_OFF', off);
    return serve(mock);
  };

  test.each([
    ['a GET', {}, {}],
    ['a POST', {}, { body: 'x' }],
    ['a chunked POST', {}, { body: 'x', headers: { 'transfer-encoding': 'chunked' } }],
    ['a call over TLS', { https: true }, { rejectUnauthorized: false }],
  ])(`node:http reads %s ${expected.readByNode} times`, async (_call, fields, request) => {
    const { port } = await (await start()).add({ port: 0, body: 'hi', ...fields });
    const read = vi.fn();
    subscribe('http.server.request.start', read);
    onTestFinished(() => void unsubscribe('http.server.request.start', read));
    expect((await send(`${fields.https ? 'https' : 'http'}://127.0.0.1:${port}/`, request)).text).toBe('hi');
    expect(read).toHaveBeenCalledTimes(expected.readByNode);
  });

  test(`a predicate, a schema and a response take ${expected.trips} trips to a worker`, async () => {
    const server = await start({
      path: '/:id',
      predicate: 'async req => req.json > 0',
      schema: { type: 'number' },
      response: 'req => req.params.id',
    });
    const trips = vi.spyOn(WorkerPool.prototype, 'run');
    onTestFinished(() => trips.mockRestore());
    expect((await server.call('/a', { json: 1 })).text).toBe('a');
    expect(trips).toHaveBeenCalledTimes(expected.trips);
  });
});
