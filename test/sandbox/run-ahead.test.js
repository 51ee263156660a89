// A worker may validate and respond on the trip that asked it to match. Nothing that users see may change by that.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, serve } from '../support/server.js';

const predicate = 'req => req.query.op === "go"';

/** Its response is the number of times that its response script has run. */
function counting(more) {
  const root = folderWith({ 'count.js': 'let runs = 0; export const next = () => ++runs;' });
  const imports = { count: join(root, 'count.js') };
  return serve(
    { name: 'm', path: '/a', imports, predicate, response: '() => count.next()', ...more },
    { root },
  );
}

test('the response script runs once for each call that it answers', async () => {
  const server = await counting();
  const texts = [];
  for (const op of ['go', 'stop', 'go']) texts.push((await server.call(`/a?op=${op}`)).json);
  expect([texts[0], texts[1].status, texts[2]]).toEqual([1, 404, 2]);
});

test.each([
  ['a schema', { schema: { type: 'number' } }, { json: 'text' }],
  [
    'an origin',
    { cors: { origins: ['https://a.example'], refuseOthers: true } },
    { json: 1, headers: { origin: 'https://b.example' } },
  ],
  ['a header script', { responseHeaders: 'req => ({ a: req.json.toFixed() })' }, { json: 'text' }],
])('it does not run for a call that %s refuses', async (_, more, refused) => {
  const server = await counting(more);
  expect((await server.call('/a?op=go', refused)).status).toBeGreaterThanOrEqual(400);
  expect((await server.call('/a?op=go', { json: 1 })).json).toBe(1);
});

test('it does not run where an earlier mock has the turn', async () => {
  const server = await counting();
  await server.add({ path: '/a', priority: 1, maxUses: 1, predicate, body: 0 });
  await server.add({ path: '/a', priority: 2, maxUses: 1, body: -1 });
  const answers = [];
  for (let call = 0; call < 3; call++) answers.push((await server.call('/a?op=go')).json);
  expect(answers).toEqual([-1, 0, 1]);
});

test('it sees the parameters and the state, and the logs of both scripts are kept', async () => {
  const server = await serve({
    path: '/a/:id',
    predicate: 'req => { if (req.query.log) console.log("asked"); return true }',
    response:
      'async req => { console.log(await req.params.id); return (state.calls = (state.calls ?? 0) + 1) }',
  });
  for (const [at, url] of ['/a/x', '/a/y', '/a/z?log=1'].entries())
    expect((await server.call(url)).json).toBe(at + 1);
  expect((await server.calls()).map(({ logs }) => logs)).toEqual([['x'], ['y'], ['asked', 'z']]);
});

test.each([
  ['() => { for (;;); }', 'timed out after'],
  ['() => new Promise(() => {})', 'timed out: it returned a promise'],
  ['() => "x".repeat(2000)', 'gave more than'],
  ['() => { throw new Error("no") }', 'threw'],
])('a failure of %s is not blamed on the predicate', async (response, what) => {
  const mocks = [
    { path: '/a', predicate: '() => false', body: 'no' },
    { name: 'm', path: '/a', predicate, response },
  ];
  const server = await serve(mocks, { limits: { scriptMs: 500, scriptOutputBytes: 1000 } });
  expect((await server.call('/a?op=go')).json.detail).toContain(`mock "m": response ${what}`);
});

test('the response script may change its JSON at any depth, while predicates may not', async () => {
  const server = await serve({
    path: '/a',
    predicate: 'req => Object.isFrozen(req.json.list[0]) && Object.isFrozen(req.json["__proto__"])',
    response:
      'req => { req.json.list[0].a++; req.json["__proto__"].b++; req.json.list.push(null); return req.json }',
  });
  const { text } = await server.call('/a', { body: '{"list":[{"a":1}],"__proto__":{"b":1}}' });
  expect(text).toBe('{"list":[{"a":2},null],"__proto__":{"b":2}}');
});
