// The runaways here have an hour, so a call that waited for one would never be answered.
import { expect, test } from 'vitest';
import { atOnce } from '../support/at-once.js';
import { inOneTurn } from '../support/crowd.js';
import { serve } from '../support/server.js';

const limits = { scriptMs: 3_600_000 };

test.each([
  ['a response', { response: '() => { for (;;); }' }],
  ['a predicate', { predicate: '() => { for (;;); }' }],
  ['a script that has changed the state', { response: '() => { state.count = -1; for (;;); }' }],
  ['a regular expression', { match: { query: { q: { regex: '(?=a)(a+)+b' } } } }],
])('ten calls that loop in %s hold up no other mock’s calls', async (_, runaway) => {
  const server = await serve(
    [
      { path: '/loop', ...runaway },
      { path: '/count', response: '() => (state.count = (state.count ?? 0) + 1)' },
    ],
    { limits },
  );
  await server.call('/count');
  const replies = await atOnce(30, (at, agent) => {
    if (at % 3 > 0) return server.call('/count', { agent });
    void server.call(`/loop?q=${'a'.repeat(50)}`).catch(() => 'cut');
    return undefined;
  });
  for (let call = 0; call < 20; call++) replies.push(await server.call('/count'));
  const counts = replies.flatMap((reply) => reply?.json ?? []).sort((a, b) => a - b);
  expect(counts).toEqual(Array.from({ length: 40 }, (_, at) => at + 2));
});

test('the calls that reach a worker with a runaway are each answered once, also those of its own mock', async () => {
  const server = await serve(
    { response: 'req => { while (req.query.n === "5"); return req.query.n }' },
    { limits },
  );
  const calls = Array.from({ length: 10 }, (_, n) => server.call(`/?n=${n}`).catch(() => 'cut'));
  const replies = await Promise.all(calls.toSpliced(5, 1));
  expect(replies.map(({ json }) => json)).toEqual([0, 1, 2, 3, 4, 6, 7, 8, 9]);
  expect(await server.calls()).toHaveLength(9);
});

test.each([
  ['its script', { response: 'req => { while (req.query.q); }' }],
  ['its requirements', { require: { query: { q: { regex: '(?=a)(a+)+b' } } }, response: '() => 1' }],
])('a call that loops in %s holds up no call before or behind it in a batch', async (_, runaway) => {
  const server = await serve(
    [
      { path: '/loop', ...runaway },
      { path: '/echo/:n', response: 'req => req.params.n' },
    ],
    { limits },
  );
  const sendAll = await inOneTurn(server, 7, { url: '/loop' });
  const echoes = [0, 1, 2, 3, 4, 5].map((n) => ({ url: `/echo/${n}` }));
  for (let round = 0; round < 20; round++) await Promise.all(sendAll([...echoes, { url: '/loop' }]));
  const calls = sendAll(echoes.toSpliced(3, 0, { url: `/loop?q=${'a'.repeat(50)}` }));
  calls[3].catch(() => 'cut');
  const replies = await Promise.all(calls.toSpliced(3, 1));
  expect(replies.map(({ json }) => json)).toEqual([0, 1, 2, 3, 4, 5]);
});

test('the first of a batch of slow calls is answered before the last has ended', async () => {
  const response =
    'req => { const end = Date.now() + Number(req.query.ms); while (Date.now() < end); return end }';
  const sendAll = await inOneTurn(await serve({ response }), 16, { url: '/?ms=0' });
  const calls = sendAll(Array(16).fill({ url: '/?ms=60' }));
  const firstAnswered = await Promise.race(calls).then(() => Date.now());
  const ends = (await Promise.all(calls)).map(({ json }) => json);
  expect(firstAnswered).toBeLessThan(Math.max(...ends));
});
