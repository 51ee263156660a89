import { describe, expect, test, vi } from 'vitest';
import { serve } from '../support/server.js';
import { brokenService, PATIENT, service, STARTS } from './sockets.js';

/** The callbacks of each call, once there are `count` calls and none is pending. */
const outcomes = (server, count = 1) =>
  vi.waitUntil(async () => {
    const all = (await server.calls()).map(({ callbacks }) => callbacks);
    return all.length === count && all.flat().every(({ state }) => state !== 'pending') && all;
  }, PATIENT);

describe.each(STARTS)('%s', (_, start) => {
  test('a callback is filled in from the request and the response', async () => {
    const real = await service((_request, response) => response.writeHead(202).end());
    const server = await start({
      template: true,
      body: { id: '{{ fake.uuid }}' },
      callback: {
        url: '{{ request.json.notify }}/{{ request.json.name }}',
        method: 'put',
        headers: { 'x-status': '{{ response.status }}' },
        body: { id: '{{ response.json.id }}' },
        delay: 10,
      },
    });
    const { json } = await server.call('/', { json: { notify: `${real.url}/done`, name: 'a/b?' } });
    expect(await outcomes(server)).toMatchObject([
      [{ method: 'PUT', url: `${real.url}/done/a%2Fb%3F`, state: 'done', status: 202 }],
    ]);
    expect(real.seen).toMatchObject([
      {
        method: 'PUT',
        url: '/done/a%2Fb%3F',
        text: JSON.stringify(json),
        headers: { 'x-status': '200', 'content-type': 'application/json; charset=utf-8' },
      },
    ]);
  });

  test('a webhook posts the call, also of a proxy', async () => {
    const [hook, real] = [await service(), await service()];
    const server = await start({ name: 'orders', proxy: real.url, callback: hook.url });
    await server.call('/orders', { body: 'sent' });
    await outcomes(server);
    expect(JSON.parse(hook.seen[0].text)).toMatchObject({
      mock: 'orders',
      request: { path: '/orders', body: 'sent' },
      response: { body: 'real' },
    });
  });

  test('each failure shows in the journal, and none touches the response', async () => {
    const silent = await service(() => undefined);
    const callback = [
      await brokenService(),
      { url: silent.url, timeout: 50 },
      { url: '{{ request.query.to }}', template: true },
    ];
    const server = await start({ body: 'fine', callback });
    expect((await server.call('/?to=nowhere')).text).toBe('fine');
    expect((await outcomes(server))[0].map(({ state, error }) => `${state}: ${error}`)).toEqual([
      expect.stringMatching(/^failed: .*ECONNRESET/),
      'failed: timed out after 50 ms',
      expect.stringMatching(/^failed: .*not an http or https URL/),
    ]);
  });
});

test('a callback is pending during its delay, and is given up when the server stops', async () => {
  const real = await service();
  const states = [];
  const server = await serve({ callback: { url: real.url, delay: '1h' } });
  server.engine.journal.subscribe(({ notes }) =>
    states.push(notes.callbacks[0].error ?? notes.callbacks[0].state),
  );
  await server.call('/');
  await server.close();
  expect([states, real.seen]).toEqual([['pending', 'the server is stopping'], []]);
});

test('a mock that calls itself back does so once', async () => {
  const server = await serve();
  await server.add({ callback: { url: server.url } });
  await server.call('/');
  expect((await outcomes(server, 2)).flat()).toMatchObject([
    { state: 'done' },
    { error: expect.stringContaining('loop') },
  ]);
});
