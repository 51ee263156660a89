import http from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { service } from '../../respond/sockets.js';
import { serve } from '../../support/server.js';

test('a connection goes on after a refusal that needed no wait', async () => {
  const server = await serve({ body: 'hi' });
  const agent = new http.Agent({ keepAlive: true, maxSockets: 1 });
  onTestFinished(() => agent.destroy());
  const signal = AbortSignal.timeout(10_000);
  const refused = await server.call('/', { agent, headers: { 'x-mockwright-space': 'unknown' } });
  expect([refused.status, (await server.call('/', { agent, signal })).text]).toEqual([404, 'hi']);
});

test('a proxy streams a small body as it does a large one: in chunks, and at any depth', async () => {
  const real = await service();
  const server = await serve({ proxy: real.url }, { limits: { depth: 2 } });
  const headers = { 'content-type': 'application/json', 'transfer-encoding': 'chunked' };
  expect((await server.call('/', { body: '[[[[1]]]]', headers })).text).toBe('real');
  expect(real.seen).toMatchObject([{ text: '[[[[1]]]]', headers }]);
  expect((await server.calls())[0].request.body).toBe('[[[[1]]]]');
});
