import { expect, test } from 'vitest';
import { serve } from '../support/server.js';
import { describedApi } from './openapi.js';

const trial = async (server, mock, request) =>
  (await describedApi(server)('POST', '/api/try', { mock, request })).json;

test('a draft matches only in a state that it answers in', async () => {
  const server = await serve({ path: '/pay', scenario: { name: 'cart', newState: 'paid' } });
  const receipt = { path: '/receipt', ttl: '1h', scenario: { name: 'cart', requiredState: 'paid' } };
  expect(await trial(server, receipt)).toMatchObject({
    matched: false,
    mismatches: [{ check: 'scenario cart', expected: 'state "paid"', actual: '"start"' }],
  });
  await server.call('/pay');
  expect(await trial(server, receipt)).toMatchObject({
    matched: true,
    scenario: { name: 'cart', state: 'paid' },
  });
});

test('a used-up or expired mock does not match, and an edit of it does', async () => {
  const once = { name: 'once', path: '/once', maxUses: 1 };
  const brief = { name: 'brief', path: '/brief', ttl: 1 };
  const server = await serve([once, brief]);
  expect((await trial(server, once)).matched).toBe(true);
  await server.call('/once');
  await expect.poll(async () => (await server.call('/brief')).status).toBe(404);
  for (const [mock, check] of [
    [once, 'maxUses'],
    [brief, 'ttl'],
  ]) {
    expect(await trial(server, mock)).toMatchObject({ matched: false, mismatches: [{ check }] });
    expect((await trial(server, { ...mock, body: 'new' })).matched).toBe(true);
  }
});

test('a trial names the mock that a real call goes to instead', async () => {
  const mine = { name: 'mine', path: '/a' };
  const server = await serve([
    { name: 'later', path: '/a', scenario: { name: 's', requiredState: 'on' } },
    { name: 'picky', path: '/a', predicate: "req => req.query.x === '1'" },
    { name: 'once', path: '/a', maxUses: 1 },
    mine,
    { name: 'behind', path: '/a' },
    { name: 'urgent', path: '/a', priority: 5, match: { query: { x: '2' } } },
  ]);
  const foreseen = [];
  for (const url of ['/a', '/a', '/a?x=1', '/a?x=2', '/a?x=1']) {
    foreseen.push((await trial(server, mine, { url })).answeredBy ?? 'mine');
    await server.call(url);
  }
  expect(foreseen).toEqual(['once', 'mine', 'picky', 'urgent', 'picky']);
  expect((await server.calls()).map(({ mock }) => mock)).toEqual(foreseen);
});
