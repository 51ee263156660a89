// Calls in a row share a connection, a worker and an isolate. Nothing may carry over from one to the next.
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { serve } from '../support/server.js';

const scripted = (name, more) => ({ name, path: '/a', predicate: '() => true', body: name, ...more });

async function inTurn(items, ask) {
  const answers = [];
  for (const item of items) answers.push(await ask(item));
  return answers;
}

test('a script sees the method, URL and headers of its own call', async () => {
  const server = await serve({ response: 'req => [req.method, req.url, req.headers.who, req.text].join()' });
  const calls = [
    ['POST', '/a', 'one', '1'],
    ['POST', '/a', 'one', '2'],
    ['PUT', '/a', 'one', '2'],
    ['PUT', '/b', 'one', '2'],
    ['PUT', '/b', 'two', '2'],
    ['POST', '/a', 'one', '1'],
  ];
  const ask = async ([method, url, who, body]) =>
    (await server.call(url, { method, headers: { who }, body })).text;
  expect(await inTurn(calls, ask)).toEqual(calls.map((call) => call.join()));
});

const part = (value) => `--b\r\nContent-Disposition: form-data; name="a"\r\n\r\n${value}\r\n--b--\r\n`;

test.each([
  ['application/x-www-form-urlencoded', ['a=1', 'a=2'], ['1', '2']],
  [
    'multipart/form-data; boundary=b',
    [part(0).replaceAll('--b', '--x'), part(1), part(2)],
    ['none', '1', '2'],
  ],
])('forms of %s with the same headers are each read', async (type, bodies, expected) => {
  const server = await serve({ response: 'req => req.form?.a ?? "none"' });
  const ask = async (body) => (await server.call('/a', { headers: { 'content-type': type }, body })).text;
  expect(await inTurn(bodies, ask)).toEqual(expected);
});

test('like calls get fake data of their own, which the seed repeats', async () => {
  const run = async () => {
    const server = await serve({ response: '() => fake.uuid()' }, { seed: 7 });
    return inTurn([1, 2, 3], async () => (await server.call('/a')).text);
  };
  const first = await run();
  expect(new Set(first).size).toBe(3);
  expect(await run()).toEqual(first);
});

test('the candidates on a path follow the method, and each mock that comes or goes', async () => {
  const server = await serve([scripted('post', { method: 'POST' }), scripted('get', { method: 'GET' })]);
  const answers = () =>
    inTurn(['POST', 'GET', 'PUT'], async (method) => {
      const { status, text } = await server.call('/a', { method });
      return status === 200 ? text : status;
    });
  const [, , unmatched] = await answers();
  expect(await answers()).toEqual(['post', 'get', unmatched]);
  await server.add(scripted('any', { path: undefined }));
  expect(await answers()).toEqual(['post', 'get', 'any']);
  await server.control('/api/mocks/get', { method: 'DELETE' });
  expect(await answers()).toEqual(['post', 'any', 'any']);
  await server.control('/api/mocks/any', { method: 'PUT', json: scripted('any', { method: 'PUT' }) });
  expect(await answers()).toEqual(['post', unmatched, 'any']);
});

test('a candidate behind a scripted one is judged anew by its match, its parameters and its age', async () => {
  const never = (path) => scripted(`never${path.replaceAll(/\W/g, '')}`, { path, predicate: '() => false' });
  const server = await serve([
    never('/match'),
    scripted('keyed', { path: '/match', match: { query: { key: '1' } } }),
    never('/items/:id'),
    { path: '/items/:id', predicate: '() => true', response: 'req => req.params.id' },
    never('/ttl'),
  ]);
  const urls = ['/match?key=1', '/match?key=2', '/items/a', '/items/b'];
  const replies = await inTurn(urls, (url) => server.call(url));
  expect(replies.map(({ status, text }) => (status === 200 ? text : status))).toEqual([
    'keyed',
    404,
    'a',
    'b',
  ]);

  await server.add(scripted('brief', { path: '/ttl', ttl: 1500 }));
  expect((await server.call('/ttl')).text).toBe('brief');
  await setTimeout(1600);
  expect((await server.call('/ttl')).status).toBe(404);
});

test('a reply has its own status, headers and length', async () => {
  const server = await serve({ response: 'req => reply(req.json)' });
  const replies = [
    { status: 200, headers: { tag: 'a' }, body: 'one' },
    { status: 200, headers: { tag: 'a' }, body: 'three' },
    { status: 201, headers: { tag: 'a' }, body: 'three' },
    { status: 201, headers: { tag: 'b' }, body: 'three' },
    { status: 201, headers: {}, body: 'three' },
    { status: 201, headers: {}, body: 'x'.repeat(2048) },
    { status: 201, headers: {}, body: 'x'.repeat(2049) },
  ];
  const ask = async (json) => {
    const { status, headers, text } = await server.call('/a', { json });
    return { status, headers: { tag: headers.tag }, body: text };
  };
  expect(await inTurn(replies, ask)).toEqual(replies);
});
