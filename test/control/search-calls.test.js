import { expect, test } from 'vitest';
import { serve } from '../support/server.js';

const FORM = { 'content-type': 'application/x-www-form-urlencoded' };

test('search finds a call by what is shown of it, and behind escapes', async () => {
  const server = await serve([
    { name: 'logs', path: '/logs', response: '() => { console.log("brewing"); }' },
    { name: 'teapot', path: '/teapot', statusCode: 418, headers: { 'X-Pot': 'clay' } },
    { name: 'rest', path: '/:any' },
  ]);
  const cases = [
    ['/spaces', { body: 'id=A-17' }, ' a-17\t'],
    ['/slash', { body: '{"n":"INV\\/88"}' }, 'INV/88', 'INV\\/88'],
    ['/unicode', { body: '{"n":"Z\\u00fcrich \\ud83c\\udf75 \\"a\\""}' }, 'ZÜRICH 🍵 "a"'],
    ['/query?n=INV%2F89+b', {}, 'INV/89+b', 'INV/89 b', 'INV%2F89', 'GET /query'],
    ['/form', { body: 'n=INV%2F90+b&j=%22a%5C%2Fz%22', headers: FORM }, 'INV/90 b', '"a/z"'],
    ['/cookie', { headers: { cookie: 's=INV%2F91' } }, 'INV/91'],
    ['/utf8', { headers: { 'x-name': Buffer.from('thé').toString('latin1') } }, 'x-name: thé'],
    ['/entity', { body: '<n>R&amp;D &#xe9;</n>' }, 'R&D é'],
    ['/composed', { body: 'cafe\u0301' }, 'caf\u00e9'],
    [
      '/header',
      { headers: { 'Content-Type': 'text/xml' } },
      'content-type: text/xml',
      'content-type:text/xml',
    ],
    ['/json', { body: '{"cups":2,"of":[1]}' }, '"cups": 2,   "of": [ 1'],
    ['/xml', { body: '<a><b>7</b></a>' }, '<a>   <b>7'],
    ['/binary', { body: Buffer.from([0x89, 0x50, 0x4e, 0xff]) }, '89 50 4E'],
    ['/logs', {}, 'brewing'],
    ['/teapot', {}, 'x-pot: clay'],
  ];
  for (const [url, request] of cases) await server.call(url, request);
  const found = async (search) => (await server.calls({ search })).map(({ request }) => request.url);
  for (const [url, , ...searches] of cases)
    for (const search of searches) expect([search, await found(search)]).toEqual([search, [url]]);
  expect(await found('418')).toContain('/teapot');
  expect(await found('127.0.0.1')).toHaveLength(cases.length);
  for (const search of ['brew ing', 'x-pot: text/xml', 'INV/8 8']) expect(await found(search)).toEqual([]);
});

test('a call says which of its mocks have been renamed, and is found by the new name', async () => {
  const server = await serve({ name: 'tea', path: '/a' });
  await server.call('/a');
  await server.control('/api/mocks/tea', { method: 'PUT', json: { name: 'chai', path: '/a' } });
  await server.add({ name: 'tea', path: '/b' });
  await server.call('/b');
  const calls = await server.calls();
  expect(calls.map(({ mock, renamed }) => [mock, renamed])).toEqual([
    ['tea', [{ from: 'tea', to: 'chai' }]],
    ['tea', undefined],
  ]);
  expect(await server.calls({ search: 'chai' })).toEqual([calls[0]]);
});

test('search finds text at any place of a long body, also behind escapes', async () => {
  const server = await serve({ path: '/' });
  const places = [0, 65_530, 65_535, 131_070, 200_000];
  for (const at of places)
    await server.call('/', { body: `${'x'.repeat(at)}Z\\u00fcrich${'y'.repeat(9000)}` });
  expect(await server.calls({ search: 'zürich', summary: true })).toHaveLength(places.length);
});
