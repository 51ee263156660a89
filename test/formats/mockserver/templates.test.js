import { describe, expect, test } from 'vitest';
import { serve } from '../../support/server.js';
import { faultsOf, WAYS_FOR_FILE } from '../stand-in.js';
import { TEMPLATE_CASES } from './template-cases.js';

const at = (path, action) => ({ httpRequest: { path }, ...action });
const template = (templateType, text, more) => ({
  httpResponseTemplate: { templateType, template: text, ...more },
});
const UUID = /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/;

/** It tells what it was sent, and has headers and cookies to change. */
const serveTarget = () =>
  serve({
    statusCode: 203,
    compress: true,
    headers: {
      'content-type': 'application/json',
      'x-old': '1',
      'x-gone': '1',
      'set-cookie': ['a=1; Path=/', 'b=1', 'c=1'],
    },
    response: '({ method, url, headers, text }) => ({ method, url, headers, text })',
  });

describe.each(WAYS_FOR_FILE)('%s', (_way, start) => {
  test('Mustache and Velocity give what MockServer gives', async () => {
    const server = await start(TEMPLATE_CASES.map(({ expectation }) => expectation));
    for (const { text, path, request, expected } of TEMPLATE_CASES)
      expect.soft((await server.call(path, request)).text, text).toBe(expected);
  });

  test('a template writes the whole response, also after a restart from a dump', async () => {
    const first = await start([
      at(
        '/all',
        template(
          'MUSTACHE',
          `{ statusCode: 201, reasonPhrase: 'Made', cookies: { id: '{{uuid}}' },
        headers: { 'X-Two': ['{{rand_int_10}}', '{{now_epoch}}'] }, body: { price: 1.0, path: '{{request.path}}' },
        delay: { timeUnit: 'MILLISECONDS', value: 60 }, connectionOptions: { chunkSize: 5 } }`,
          { delay: { value: 60 } },
        ),
      ),
      at('/bytes', template('VELOCITY', `{ body: { type: 'BINARY', base64Bytes: '$request.body' } }`)),
      at(
        '/js',
        template(
          'JAVASCRIPT',
          `names = '';
        for (name in request.queryStringParameters) names += name;
        return { body: JSON.stringify({ names: names, item: JSON.parse(request.body).item, uuid, other: uuid }) };`,
        ),
      ),
      at('/nothing', template('VELOCITY', `#if($request.secure){}#end`)),
      at('/misspelt', template('JAVASCRIPT', `return { status: 200 };`)),
      at('/method', template('VELOCITY', `{ body: '$request.path.intern()' }`)),
    ]);
    const server = await first.restart();
    const began = performance.now();
    const all = await server.call('/all');
    expect(performance.now() - began).toBeGreaterThan(115);
    expect(all).toMatchObject({
      status: 201,
      statusText: 'Made',
      text: '{\n  "price" : 1.0,\n  "path" : "/all"\n}',
      headers: { 'content-type': 'application/json; charset=utf-8', 'transfer-encoding': 'chunked' },
    });
    expect(all.headers['x-two']).toMatch(/^\d, \d{10}$/);
    expect(all.headers['set-cookie'][0].slice('id='.length)).toMatch(UUID);

    const bytes = Buffer.from([0, 255, 128]);
    expect(
      (await server.call('/bytes', { body: bytes, headers: { 'content-type': 'image/png' } })).bytes,
    ).toEqual(bytes);
    const { json, headers } = await server.call('/js?a=1&b=2', { json: { item: 'tea' } });
    expect(json).toMatchObject({ names: 'ab', item: 'tea', uuid: expect.stringMatching(UUID) });
    expect(json.other).not.toBe(json.uuid);
    expect(headers['content-type']).toBeUndefined();

    expect(await server.call('/nothing')).toMatchObject({ status: 404, text: '' });
    expect((await server.call('/misspelt')).status).toBe(404);
    expect(JSON.stringify(await server.calls())).toContain(
      "the template's output is not valid: status: unknown key",
    );
    expect(await server.call('/method')).toMatchObject({
      status: 500,
      text: expect.stringContaining('intern() is not supported'),
    });
  });

  test('forwards by a template, and with overrides and modifiers', async () => {
    const target = await serveTarget();
    const host = `127.0.0.1:${target.port}`;
    const override = (action) => ({ httpOverrideForwardedRequest: action });
    const server = await start([
      at('/template', {
        httpForwardTemplate: {
          templateType: 'VELOCITY',
          template: `{ method: 'PUT', path: '/new$request.path', queryStringParameters: { id: ['$request.queryStringParameters.n[0] é'] },
            headers: { Host: ['${host}'] }, cookies: { s: '1' }, body: { a: 1 } }`,
        },
      }),
      at('/same', override({ httpRequest: { socketAddress: { host: '127.0.0.1', port: target.port } } })),
      at(
        '/v1/.*',
        override({
          requestOverride: {
            method: 'PUT',
            headers: { Host: [host] },
            queryStringParameters: { a: ['9'] },
            cookies: { new: '1' },
            body: 'other',
          },
          requestModifier: {
            path: { regex: '^/v1/(?<kind>\\w+)/(\\d+)', substitution: '/v2/$2/${kind}' },
            queryStringParameters: { add: { b: ['3'] }, remove: ['c'] },
            headers: { replace: { 'x-a': ['2'], 'x-absent': ['2'] }, remove: ['X-B'] },
            cookies: { add: { k: '2', more: '3' }, remove: ['gone'] },
          },
          responseModifier: {
            headers: { add: { 'X-Old': ['2'] }, replace: { 'x-absent': ['2'] }, remove: ['x-gone'] },
            cookies: { replace: { b: '2' }, add: { d: '1' }, remove: ['c'] },
          },
        }),
      ),
      at(
        '/replaced',
        override({
          requestOverride: { headers: { Host: [host] } },
          responseOverride: {
            statusCode: 418,
            reasonPhrase: 'Tea',
            headers: { 'x-old': ['3'] },
            body: 'brewed',
          },
        }),
      ),
      at('/unchanged', override({})),
    ]);

    const templated = (await server.call('/template?n=1', { body: 'dropped', headers: { 'x-dropped': '1' } }))
      .json;
    expect(templated).toMatchObject({
      method: 'PUT',
      url: '/new/template?id=1%20%C3%A9',
      headers: { host, cookie: 's=1', 'content-type': 'application/json; charset=utf-8' },
      text: '{\n  "a" : 1\n}',
    });
    expect(templated.headers).not.toHaveProperty('x-dropped');

    expect(
      (await server.call('/same?a=%41+b', { body: 'kept', headers: { host: 'shop.test' } })).json,
    ).toMatchObject({
      method: 'POST',
      url: '/same?a=%41+b',
      headers: { host: 'shop.test' },
      text: 'kept',
    });

    const changed = await server.call('/v1/cart/7?a=1&b=2&c=1', {
      headers: { 'x-a': '1', 'x-b': '1', cookie: 'k=1; gone=1' },
    });
    expect(changed.json).toMatchObject({
      method: 'PUT',
      url: '/v2/7/cart?b=2&a=9&b=3',
      text: 'other',
      headers: { 'x-a': '2', cookie: 'new=1; k=2; more=3' },
    });
    expect(changed.headers).toMatchObject({ 'x-old': '1, 2', 'set-cookie': ['a=1; Path=/', 'b=2', 'd=1'] });
    expect(
      Object.keys({ ...changed.json.headers, ...changed.headers }).filter((name) =>
        /^x-(b|absent|gone)$/.test(name),
      ),
    ).toEqual([]);

    const replaced = await server.call('/replaced', { headers: { 'accept-encoding': 'gzip' } });
    expect(replaced).toMatchObject({
      status: 418,
      statusText: 'Tea',
      text: 'brewed',
      headers: { 'x-old': '3', 'content-type': 'application/json' },
    });
    expect(replaced.headers['content-encoding']).toBeUndefined();

    expect((await server.call('/unchanged')).status).toBe(508);
    await target.close();
    expect(await server.call('/same')).toMatchObject({ status: 404, text: '' });
  });
});

test('names what it cannot run', async () => {
  const { problems } = await faultsOf({
    'a.json': [
      template('JAVASCRIPT', 'var a = 1;\nreturn {;'),
      template('JAVASCRIPT', "return { body: Java.type('java.util.UUID').randomUUID() };"),
      template('THYMELEAF', '{}'),
      { httpOverrideForwardedRequest: { requestModifier: { path: { regex: '(' } } } },
      { httpResponseObjectCallback: { clientId: 'a' } },
    ],
  });
  expect(problems).toEqual(
    [
      'template: line 2, column 9: Unexpected token',
      'template: uses Java, and no Java code can be run',
      'templateType: must be MUSTACHE, VELOCITY or JAVASCRIPT',
      'path.regex: is not a regular expression',
      'a callback needs its client to be connected',
    ].map((text) => expect.stringContaining(text)),
  );
});
