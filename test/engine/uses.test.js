import fc from 'fast-check';
import { expect, test } from 'vitest';
import { atOnce, tally } from '../support/at-once.js';
import { eventually } from '../support/cli.js';
import { serve } from '../support/server.js';

async function texts(server, count) {
  const seen = [];
  while (seen.length < count) {
    const { status, text } = await server.call('/');
    seen.push(status === 404 ? '-' : text);
  }
  return seen.join('');
}

test('the highest priority wins, then the mock added first', async () => {
  const server = await serve([
    { path: '/', body: 'a', maxUses: 1 },
    { body: 'b', maxUses: 1 },
    { body: 'c', maxUses: 1, priority: 5 },
    { path: '/', body: 'd', priority: -1, maxUses: -1 },
  ]);
  expect(await texts(server, 5)).toBe('cabdd');
  expect(await texts(await server.restart(), 5)).toBe('cabdd');
});

test('a cyclic mock refills and goes to the back, but stays ahead of later arrivals', async () => {
  const server = await serve([
    { body: 'a', maxUses: 2, cyclic: true },
    { body: 'b', maxUses: 1, cyclic: true },
  ]);
  expect(await texts(server, 6)).toBe('aabaab');
  await server.add({ body: 'c', maxUses: 1, cyclic: true });
  expect(await texts(server, 8)).toBe('aabcaabc');
});

test('a cyclic mock that went behind an unlimited one stays there', async () => {
  const server = await serve([{ body: 'a', maxUses: 1, cyclic: true }, { body: 'b' }]);
  expect(await texts(server, 3)).toBe('abb');
});

test('ten single-use mocks with async predicates serve ten calls at once', async () => {
  const names = [...'abcdefghij'];
  const server = await serve(
    names.map((name) => ({ maxUses: 1, predicate: 'async () => await true', response: `() => '${name}'` })),
  );
  const replies = await atOnce(10, (_, agent) => server.call('/', { agent }));
  expect(replies.map(({ text }) => text).sort()).toEqual(names);
});

test('uses and rotation are exact under any mix of mocks and concurrent calls', async () => {
  const server = await serve();
  const mock = fc.record({
    maxUses: fc.integer({ min: 1, max: 9 }),
    cyclic: fc.boolean(),
    scripted: fc.boolean(),
    priority: fc.integer({ min: 0, max: 1 }),
  });
  const property = fc.asyncProperty(
    fc.array(mock, { minLength: 1, maxLength: 5 }),
    fc.integer({ min: 1, max: 60 }),
    async (mocks, calls) => {
      await server.control('/api/reset', { method: 'POST' });
      await server.add(
        mocks.map(({ scripted, ...rest }, index) => ({
          ...rest,
          body: `m${index}`,
          predicate: scripted ? 'async () => true' : undefined,
        })),
      );
      const replies = await atOnce(calls, (_, agent) => server.call('/', { agent }));
      expect(tally(replies.map(({ status, text }) => (status === 404 ? 'none' : text)))).toEqual(
        tally(oneByOne(mocks, calls)),
      );
    },
  );
  await fc.assert(property, { seed: 20, numRuns: 30 });
});

/** The rule as the docs state it, played with a plain queue. */
function oneByOne(mocks, calls) {
  const queue = mocks.map((mock, index) => ({ ...mock, name: `m${index}`, left: mock.maxUses }));
  return Array.from({ length: calls }, () => {
    const [first] = queue.toSorted((a, b) => b.priority - a.priority);
    if (first && --first.left === 0) {
      queue.splice(queue.indexOf(first), 1);
      if (first.cyclic) queue.push({ ...first, left: first.maxUses });
    }
    return first?.name ?? 'none';
  });
}

test('maxUses: 0 is refused', async () => {
  expect(await (await serve()).refusal({ maxUses: 0 })).toContain('maxUses');
});

test('an edit keeps the place and the calls, and refills the uses', async () => {
  const server = await serve([{ name: 'first', body: 'a', maxUses: 1 }, { body: 'b' }]);
  expect(await texts(server, 2)).toBe('ab');
  await server.control('/api/mocks/first', { method: 'PUT', json: { body: 'A', maxUses: 1 } });
  expect(await texts(server, 2)).toBe('Ab');
  expect((await server.control('/api/mocks/first/calls')).json.total).toBe(2);
});

test('a mock stops matching when its time to live is over', async () => {
  const server = await serve([
    { name: 'brief', path: '/brief', ttl: '50ms' },
    { path: '/long', ttl: '1h' },
  ]);
  await eventually(async () => expect((await server.call('/brief')).json?.detail).toContain('"brief": ttl'));
  expect((await server.call('/long')).status).toBe(200);
  expect(await server.refusal({ ttl: 'soon' })).toContain('ttl: "soon" is not a duration');
});
