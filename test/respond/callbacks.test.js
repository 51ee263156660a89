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

test('a callback with `when` is sent only for the calls that pass', async () => {
  const hook = await service();
  const mock = {
    path: '/:kind',
    callback: [
      { url: `${hook.url}/large`, when: { json: { amount: { greaterThan: 100 } } } },
      { url: `${hook.url}/xml`, when: { xpath: '/Order' } },
      { url: `${hook.url}/always` },
    ],
  };
  const server = await (await serve(mock)).restart('yaml');
  for (const body of ['{"amount":101}', '{"amount":1}', '<Order/>']) await server.call('/a', { body });
  const paths = (await outcomes(server, 3)).map((sent) => sent.map(({ url }) => url.slice(hook.url.length)));
  expect(paths).toEqual([['/large', '/always'], ['/always'], ['/xml', '/always']]);
  expect(await server.refusal({ callback: { url: hook.url, when: { xpath: '/[' } } })).toContain(
    'callback.when.xpath',
  );
});

test("a callback's templates read the response's XML, also beside attachments", async () => {
  const hook = await service();
  const server = await serve({
    soap: true,
    response: `req => reply({
      body: '<Paid id="7"><ref>a &amp; b</ref></Paid>',
      soapHeader: xml\`<Trace>t1</Trace>\`,
      attachments: req.query.attach && [{ id: 'a', bytes: 'x' }],
    })`,
    callback: {
      url: `${hook.url}/{{ response.soap.@id }}`,
      template: true,
      body: '<Done>{{ response.soap.ref }} {{ response.soapHeader.Trace }} {{ response.xml.Body.Paid.@id }}{{ response.soap.none }}</Done>',
    },
  });
  for (const path of ['/', '/?attach=1']) await server.call(path);
  await outcomes(server, 2);
  const expected = { url: '/7', text: '<Done>a &amp; b t1 7</Done>' };
  expect(hook.seen).toMatchObject([expected, expected]);
});
