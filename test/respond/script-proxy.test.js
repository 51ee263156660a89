import { describe, expect, it } from 'vitest';
import { compileDelay } from '../../src/respond/behaviours/compile-delay.js';
import { seededRandom } from '../../src/base/random.js';
import { serve } from '../support/server.js';

describe('reply({ proxy })', () => {
  it('forwards to the target that the script picks, and refuses what cannot be', async () => {
    const target = await serve([
      { statusCode: 203, response: 'req => [req.url, req.headers.a, req.headers.b, req.text]' },
    ]);
    const server = await serve([
      {
        path: '/api/*rest',
        headers: { 'x-mock': 'm' },
        vars: { url: `http://127.0.0.1:${target.port}/v2` },
        response: `(req, { vars: { url } }) => reply({
          headers: { 'x-from': req.clientAddress + ' ' + req.secure },
          proxy: { url, stripPrefix: '/api', headers: { a: 'new', b: null } },
        })`,
      },
      { path: '/ftp', response: "() => reply({ proxy: 'ftp://127.0.0.1' })" },
      { path: '/both', response: "() => reply({ proxy: 'http://127.0.0.1:1', body: 'x' })" },
    ]);
    expect(
      await server.call('/api/x?q=1', { method: 'POST', body: 'hi', headers: { a: '1', b: '2' } }),
    ).toMatchObject({
      status: 203,
      text: '["/v2/x?q=1","new",null,"hi"]',
      headers: {
        'x-mock': 'm',
        'x-from': '127.0.0.1 false',
        'content-type': 'application/json; charset=utf-8',
      },
    });
    expect((await server.call('/ftp')).text).toContain('proxy.url: \\"ftp://127.0.0.1\\" is not an http');
    expect((await server.call('/both')).text).toContain('either a body or a proxy');
  });
});

it('draws a delay from a log-normal curve', () => {
  const delay = compileDelay({ median: 100, sigma: 0.5, max: 1250, min: '1s' }, { field: [] });
  const random = seededRandom(1);
  const draws = Array.from({ length: 5000 }, () => delay.value({ random }) - 1000).sort((a, b) => a - b);
  expect(draws[2500] / 100).toBeCloseTo(1, 1);
  // One standard deviation above the median.
  expect(Math.log(draws[4207] / 100)).toBeCloseTo(0.5, 1);
  expect(draws.at(-1)).toBe(250);
});

it('refuses a forwarded call or a connection that cannot be', async () => {
  const server = await serve({ response: 'req => reply(req.json)' });
  const url = `http://127.0.0.1:${server.port}`;
  for (const [options, reason] of [
    [{ proxy: { url, method: 'A B' } }, 'proxy.method'],
    [{ proxy: { url, path: '/a', stripPrefix: '/b' } }, 'rewrite the path'],
    [{ proxy: { url, body: {} } }, 'proxy.body must be text or bytes'],
    [{ proxy: { url, errorStatus: 99 } }, 'from 200 to 999'],
    [{ proxy: { url, editResponse: { headers: { add: { 'a b': '1' } } } } }, 'proxy.editResponse'],
    [{ connection: { chunkSize: 0 } }, 'connection.chunkSize must be a whole number from 1 up'],
  ])
    expect((await server.call('/', { json: options })).json.detail).toContain(reason);
});
