import { expect, test } from 'vitest';
import { serve } from '../support/server.js';

/** Calls a mock for each script, and gives the replies with the logs of their calls. */
async function outcomesOf(scripts) {
  const server = await serve(scripts.map((response, at) => ({ path: `/${at}`, response })));
  const replies = [];
  for (const at of scripts.keys()) replies.push(await server.call(`/${at}`));
  const calls = await server.calls();
  return replies.map(({ status, text }, at) => ({ status, text, logs: calls[at].logs }));
}

test('a value whose content JSON would lose is an error that names its place', async () => {
  const rows = [
    ['new Map([[1, 2]])', 'body is a Map'],
    ['({ users: [{ tags: new Set([1]) }] })', 'body.users[0].tags is a Set'],
    ['reply({ body: { "a b": new WeakMap() } })', "body['a b'] is a WeakMap"],
    ['[1].map(async (id) => id)', 'body[0] is a Promise'],
    ['({ ids: new Map().keys() })', 'body.ids is a Map Iterator'],
    ['({ error: new Error("no") })', 'body.error is an Error'],
    ['({ pattern: /a/ })', 'body.pattern is a RegExp'],
    ['({ data: new ArrayBuffer(1) })', 'body.data is an ArrayBuffer'],
    ['({ data: new Int32Array(1) })', 'body.data is an Int32Array'],
    ['[reply({ status: 404 })]', 'body[0] is a reply(…)'],
    ['({ a: { toJSON: () => new Map() } })', 'body.a is a Map'],
    ['fault({ detail: { ids: new Set() } })', 'detail.ids is a Set'],
    ['reply({ soapHeader: { a: new Map() } })', 'soapHeader.a is a Map'],
    ['reply({ headers: { vary: new Set() } })', 'the header vary is a Set'],
    ['reply({ headers: new Set() })', 'headers must be an object'],
    ['{ const a = { b: [] }; a.b.push(a); return a; }', 'circular'],
    ['{ state.bank = { accounts: [new Map()] }; }', 'state.bank.accounts[0] is a Map'],
    ['{ state.next = () => 1; }', 'state.next is a function'],
  ];
  expect(await outcomesOf(rows.map(([body]) => `() => ${body}`))).toMatchObject(
    rows.map(([, text]) => ({ status: 500, text: expect.stringContaining(text) })),
  );
});

test('a value that JSON changes is kept, with a warning that names its place', async () => {
  const rows = [
    ['{ state.a = { at: new Date(0) }; }', 'state.a.at is a Date'],
    ['{ state.b = [1n]; }', 'state.b[0] is a bigint'],
    ['{ state.c = new Uint8Array(1); }', 'state.c is a Uint8Array'],
    ['{ state.d = new (class Account { id = 1 })(); }', 'state.d is an Account'],
    ['{ state.e++; }', 'state.e is NaN'],
    ['{ state.f = [undefined]; }', 'state.f[0] is undefined'],
    ['({ total: 1 / 0 })', 'body.total is Infinity'],
    ['({ id: Math.random })', 'body.id is a function'],
    ['({ at: new Date("soon") })', 'body.at is an invalid Date'],
    ['[new (class Money { #cents = 1 })()]', 'body[0] is a Money'],
  ];
  expect(await outcomesOf(rows.map(([body]) => `() => ${body}`))).toMatchObject(
    rows.map(([, text]) => ({ status: 200, logs: [expect.stringContaining(`warning: ${text}`)] })),
  );
});

test('values with a JSON form of their own are sent without a warning', async () => {
  const [outcome] = await outcomesOf([
    '() => { const a = { b: undefined }; state.a = [a, a]; ' +
      'return [a, a, new Date(0), 1n, new Uint8Array(1), xml`<a/>`, new (class { id = 1 })(), Object.create(null)]; }',
  ]);
  expect(outcome).toEqual({
    status: 200,
    text: '[{},{},"1970-01-01T00:00:00.000Z","1","AA==","<a/>",{"id":1},{}]',
  });
});

test('a call warns of a place once, and of only the first few', async () => {
  const server = await serve({
    predicate: '() => (state.days = Array.from({ length: 500 }, () => new Date(0)))',
    response: '() => state.days.length',
  });
  expect((await server.call('/')).json).toBe(500);
  const [{ logs }] = await server.calls();
  expect(logs.map((line) => /\d+/.exec(line)[0])).toEqual(['0', '1', '2', '3', '4']);
});
