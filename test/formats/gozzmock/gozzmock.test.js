import { describe, expect, test } from 'vitest';
import { serveCli } from '../../support/cli.js';
import { send, serve } from '../../support/server.js';
import { WAYS_FOR_FILE, convertFile, foreignFile, keptLog } from '../stand-in.js';

const template = (key, script) => ({
  key,
  request: { path: `^/${key}` },
  response: { httpcode: 200, jstemplate: Buffer.from(script).toString('base64') },
});

describe.each(WAYS_FOR_FILE)('%s', (_, start) => {
  test('finds patterns in the URL, the body and joined headers, by priority', async () => {
    const { call } = await start([
      { key: 'any', response: { httpcode: 418, body: 'replaced' } },
      {
        key: 'url',
        priority: 1,
        request: { method: 'GET', path: 'tea' },
        response: { body: 'url', headers: [{ 'X-A': 'b' }] },
      },
      { key: 'body', priority: 2, request: { body: 'a.b' }, response: { httpcode: 201, body: 'body' } },
      { key: 'odd', priority: 2, request: { body: '(x' }, response: { body: 'substring' } },
      {
        Key: 'header',
        Priority: 3,
        Request: { Headers: { 'x-n': '^1,2$', 'X-Any': '' } },
        Response: { Body: 'header' },
      },
      { key: 'any' },
    ]);
    expect(await call('/menu?green=tea')).toMatchObject({ text: 'url', headers: { 'x-a': 'b' } });
    expect(await call('/tea', { body: '-a\nb-' })).toMatchObject({ status: 201, text: 'body' });
    expect((await call('/', { body: 'f(x)' })).text).toBe('substring');
    expect((await call('/', { headers: { 'x-n': ['1', '2'], 'x-any': 'y' } })).text).toBe('header');
    expect(await call('/', { headers: { 'x-n': ['1', '2'] } })).toMatchObject({ status: 200, text: '' });
  });

  test('answers with the last value of a jstemplate', async () => {
    const { call } = await start([
      template('json', 'var sent = JSON.parse(request.Body);\nJSON.stringify({ n: sent.a[0] }) // last'),
      template('loose', 'total = 0; for (i in [1, 2]) total += 2;\nif (total > 9) "big"; else { total }'),
      template('request', '[request.Method, request.Path, request.Headers["X-Who"]].join(" ")'),
      template('throws', 'missing.value'),
    ]);
    const reply = await call('/json', { json: { a: [5] } });
    expect(reply).toMatchObject({
      text: '{"n":5}',
      headers: { 'content-type': 'text/plain; charset=utf-8' },
    });
    expect((await call('/loose')).text).toBe('4');
    expect((await call('/request?a=1', { headers: { 'x-who': ['me', 'you'] } })).text).toBe(
      'GET /request?a=1 me,you',
    );
    expect(await call('/throws')).toMatchObject({
      status: 500,
      text: expect.stringContaining('missing is not defined'),
    });
  });

  test('forwards with its headers, and says so when that fails', async () => {
    const target = await serve({ body: 'real' });
    const forward = {
      host: `127.0.0.1:${target.port}`,
      scheme: 'HTTP',
      headers: { Host: 'shop.test', 'X-Via': 'mock' },
    };
    const { call } = await start([{ key: 'on', forward }]);
    expect((await call('/a?b=1', { body: 'sent' })).text).toBe('real');
    expect((await target.calls())[0].request).toMatchObject({
      url: '/a?b=1',
      body: 'sent',
      headers: { host: 'shop.test', 'x-via': 'mock' },
    });
    await target.close();
    expect(await call('/a')).toMatchObject({ status: 500, text: 'Gozzmock. Something went wrong' });
  });
});

test('converts both spellings of the delay, and names what has no effect', async () => {
  const { stdout, stderr } = await convertFile([
    { key: 'a', dealy: 2, response: { path: '/x' }, forward: { host: 'localhost' } },
    { key: 'b', delay: 3 },
  ]);
  expect(stdout).toMatch(/delay: 2s[^]*delay: 3s/);
  expect(stdout).not.toContain('meta');
  expect(stderr).toMatch(/\[0\]\.forward: has no effect[^]*\[0\]\.response\.path: unknown key/);
  const broken = await convertFile([
    template('a', 'var = 1'),
    { key: 'b', response: { jstemplate: '"abc"' } },
  ]);
  expect(broken.stderr).toMatch(/jstemplate: line 1, column 5[^]*jstemplate: is not base64/);
});

test('adds, replaces, lists and removes, also after a restart from its dump', async () => {
  const log = keptLog();
  const first = await serve([], { compat: 'gozzmock', log });
  const add = (json) => first.call('/gozzmock/add_expectation', { json });
  expect((await first.call('/gozzmock/status')).text).toBe('gozzmock status is OK');
  expect((await first.call('/gozzmock/get_expectations')).text).toBe('{}');
  expect(await first.call('/a')).toMatchObject({
    status: 501,
    text: 'No expectations in gozzmock for request!',
  });
  expect((await add({ key: 'k', response: { body: 'old' } })).text).toBe(
    "Expectation with key 'k' was added",
  );
  await add({ key: 'k', response: { httpcode: 201, body: 'new' } });
  await add({ priority: 2, request: { path: '/top' } });
  expect(await add({ key: 'bad', priority: 'high' })).toMatchObject({
    status: 500,
    text: 'Gozzmock. Something went wrong',
  });
  expect(log.lines.warn.join()).toContain('priority: must be a whole number');
  expect((await first.call('/gozzmock/add_expectation')).status).toBe(405);
  expect((await first.call('/metrics')).text).toContain('mockwright_calls_total{matched="false"} 1');

  const server = await first.restart('yaml');
  expect((await server.call('/gozzmock/get_expectations')).text).toBe(
    '{"0":{"key":"","request":{"method":"","path":"/top","body":""},"priority":2},"1":{"key":"k","response":{"httpcode":201,"body":"new"}}}',
  );
  expect((await server.call('/a')).text).toBe('new');
  for (const key of ['k', 'unknown'])
    expect((await server.call('/gozzmock/remove_expectation', { json: { key } })).text).toBe(
      `Expectation with key '${key}' was removed`,
    );
  expect((await server.call('/a')).status).toBe(501);
});

test('takes its flags and variables, and lets the file win over the inline list', async () => {
  const entry = (key, body) => ({ key, request: { path: key }, response: { body } });
  const { file } = foreignFile([entry('both', 'file')]);
  const inline = JSON.stringify([entry('both', 'inline'), entry('only', 'inline')]);
  const cli = await serveCli(
    ['--compat=gozzmock', `--expectations=${inline}`, '-port', '0', '-loglevel', 'debug'],
    {
      env: { GOZ_EXPECTATIONS_FILE: file, MOCKWRIGHT_PORT: '' },
    },
  );
  expect((await send(`${cli.url}/both`)).text).toBe('file');
  expect((await send(`${cli.url}/only`)).text).toBe('inline');
});
