import { describe, expect, test } from 'vitest';
import { service, STARTS } from './sockets.js';

const from = (origin) => ({ headers: { origin } });
const preflight = (origin) => ({
  method: 'OPTIONS',
  headers: { origin, 'access-control-request-method': 'PUT', 'access-control-request-headers': 'x-key' },
});
const grants = ({ headers }) =>
  Object.fromEntries(
    Object.entries(headers).flatMap(([name, value]) =>
      name.startsWith('access-control-') ? [[name.slice(15), value]] : [],
    ),
  );

const PAGE = 'https://app.shop.test';
const GRANTED = { 'allow-origin': PAGE, 'allow-credentials': 'true' };

describe.each(STARTS)('%s', (_, start) => {
  test('cors: true lets any page in, and a preflight takes no use', async () => {
    const server = await start({
      method: 'PUT',
      cors: true,
      maxUses: 1,
      headers: { 'X-Total': '3', vary: 'Accept' },
    });
    const asked = await server.call('/', preflight(PAGE));
    expect([asked.status, grants(asked)]).toEqual([
      204,
      { ...GRANTED, 'allow-methods': 'PUT', 'allow-headers': 'x-key' },
    ]);
    const reply = await server.call('/', { method: 'PUT', ...from(PAGE) });
    expect([reply.status, reply.headers.vary]).toEqual([200, 'Origin, Accept']);
    expect(grants(reply)).toEqual({ ...GRANTED, 'expose-headers': 'x-total, vary' });
  });

  test('other origins get no grant, or a 403 with refuseOthers', async () => {
    const cors = {
      origins: ['https://*.shop.test'],
      methods: ['GET', 'PUT'],
      headers: 'a',
      expose: 'b',
      maxAge: 50,
    };
    const server = await start([
      { path: '/quiet', cors },
      { path: '/strict', cors: { ...cors, refuseOthers: true } },
      { path: '/open', cors: { credentials: false } },
    ]);
    const other = 'https://app.shop.test.other.test';
    expect(grants(await server.call('/quiet', preflight(PAGE)))).toEqual({
      ...GRANTED,
      'allow-methods': 'GET, PUT',
      'allow-headers': 'a',
      'max-age': '50',
    });
    expect((await server.call('/quiet', preflight(other))).status).toBe(403);
    const quiet = await server.call('/quiet', from(other));
    expect([quiet.status, grants(quiet)]).toEqual([200, {}]);
    expect((await server.call('/strict', from(other))).status).toBe(403);
    expect((await server.call('/strict')).status).toBe(200);
    expect(grants(await server.call('/open'))).toEqual({ 'allow-origin': '*' });
  });

  test('refusals, failures, proxied responses and the usual 404 are all readable', async () => {
    const real = await service((_request, response) =>
      response.setHeader('access-control-allow-origin', 'https://real.test').end(),
    );
    const mocks = [
      { path: '/400', require: { headers: { a: '*' } } },
      { path: '/500', response: '() => { throw 1 }' },
      { path: '/200', proxy: real.url },
      { path: '/410', method: 'POST', unmatched: { statusCode: 410 } },
      { default: true, headers: { a: '1' } },
    ];
    const server = await start(mocks.map((mock) => ({ ...mock, cors: true })));
    for (const status of [400, 500, 200, 410, 404]) {
      const reply = await server.call(`/${status}`, from(PAGE));
      expect({ status: reply.status, ...grants(reply) }).toMatchObject({ status, ...GRANTED });
    }
    expect(await server.call('/404')).toMatchObject({
      headers: { a: '1' },
      json: { title: 'No mock matched' },
    });
  });
});
