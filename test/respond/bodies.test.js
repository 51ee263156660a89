import { join } from 'node:path';
import { brotliDecompressSync, gunzipSync, gzipSync, inflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { folderWith, serve } from '../support/server.js';
import { envelope, get, rawCall, STARTS, valuesOf } from './sockets.js';

const BINARY = Buffer.from([0, 0xff, 0xfe, 0x80, 0x0a]);
const CLOSE = 'Connection: close\r\n';

describe.each(STARTS)('%s', (_, start) => {
  test('a body is sent as it is, with a type that fits it', async () => {
    const cases = [
      ['plain {{ text }}', 'text/plain'],
      [' {"a": 1} ', 'application/json'],
      ['{not json', 'text/plain'],
      ['<a>é</a>', 'application/xml'],
      ['<!DOCTYPE html><p>hi', 'text/html'],
    ];
    const server = await start(cases.map(([body], at) => ({ path: `/${at}`, body })));
    for (const [at, [body, type]] of cases.entries()) {
      expect(await server.call(`/${at}`)).toMatchObject({
        status: 200,
        text: body,
        headers: {
          'content-type': `${type}; charset=utf-8`,
          'content-length': String(Buffer.byteLength(body)),
        },
      });
    }
  });

  test('numbers keep their digits in the response and the journal', async () => {
    const body = '{"id":1234567890123456789012,"price":1.10}';
    const server = await start(`{"body":${body}}`);
    expect((await server.call('/')).text).toBe(body);
    expect((await server.calls())[0].response.body).toBe(body);
  });

  test('bytes that are not text pass unchanged, and are base64 in the journal', async () => {
    const root = folderWith({ 'dot.png': BINARY, 'old.csv': Buffer.from('caf\xe9', 'latin1') });
    const server = await start(
      [
        { path: '/file', bodyFile: join(root, 'dot.png') },
        { path: '/inline', bodyBase64: BINARY.toString('base64') },
        { path: '/echo', echo: 'body' },
        { path: '/script', response: 'req => req.bytes' },
        { path: '/old', bodyFile: join(root, 'old.csv') },
      ],
      { root },
    );
    for (const path of ['/file', '/inline', '/echo', '/script']) {
      expect((await server.call(path, { body: BINARY })).bytes).toEqual(BINARY);
    }
    expect(
      (await server.calls()).map(({ response }) => [response.headers['content-type'], response.bodyBase64]),
    ).toEqual(['image/png', ...Array(3).fill('application/octet-stream')].map((type) => [type, 'AP/+gAo=']));
    expect((await server.call('/old')).headers['content-type']).toBe('text/csv');
  });

  test('text follows the charset that the response declares', async () => {
    const typed = (type) => ({ 'content-type': type });
    const declared = '<?xml version="1.0" encoding="ISO-8859-1"?><a>';
    const server = await start([
      { path: '/header', body: 'żó', headers: typed('text/plain; charset=ISO-8859-2') },
      { path: '/xml', body: `${declared}é€</a>` },
      { path: '/json', body: ['é😊'], headers: typed('application/json; charset=iso-8859-1') },
      { path: '/script', response: "() => 'é'", headers: typed('text/plain;charset="utf-16be"') },
    ]);
    expect([...(await server.call('/header')).bytes]).toEqual([0xbf, 0xf3]);
    const xml = await server.call('/xml');
    expect(xml.bytes.toString('latin1')).toBe(`${declared}é&#8364;</a>`);
    expect(xml.headers['content-type']).toBe('application/xml; charset=ISO-8859-1');
    expect(JSON.parse((await server.call('/json')).bytes.toString('latin1'))).toEqual(['é😊']);
    expect([...(await server.call('/script')).bytes]).toEqual([0, 0xe9]);
  });

  test('repeated headers and cookies are separate lines, in order', async () => {
    const cookie = {
      value: 'x',
      path: '/',
      maxAge: 0,
      expires: '2030-01-31',
      httpOnly: true,
      secure: false,
      sameSite: 'Lax',
    };
    const server = await start({
      statusCode: 418,
      statusText: 'Short And Stout',
      headers: { 'Set-Cookie': ['a=1', 'b=2'], 'content-type': null },
      cookies: { c: 'é; d=4', e: cookie },
      body: 'hi',
    });
    const reply = await server.call('/');
    expect(valuesOf(reply, 'set-cookie')).toEqual([
      'a=1',
      'b=2',
      'c=%C3%A9%3B%20d=4',
      'e=x; Path=/; Max-Age=0; Expires=Thu, 31 Jan 2030 00:00:00 GMT; HttpOnly; SameSite=Lax',
    ]);
    expect(reply).toMatchObject({ status: 418, statusText: 'Short And Stout', text: 'hi' });
    expect(reply.headers).not.toHaveProperty('content-type');
  });

  test('a header value is Latin-1 where that can hold it, and otherwise UTF-8', async () => {
    const headers = {
      'content-length': '99',
      'content-disposition': 'attachment; filename="é"',
      city: 'Łódź',
    };
    const reply = await (await start({ headers, body: 'hi' })).call('/');
    expect(reply.headers).toMatchObject({
      'content-disposition': headers['content-disposition'],
      'content-length': '2',
    });
    expect(Buffer.from(reply.headers.city, 'latin1').toString()).toBe('Łódź');
  });

  test('HEAD, 204, 205 and 304 have no body, and leave the connection usable', async () => {
    const server = await start([
      { path: '/sized', headers: { 'content-length': '1234' } },
      ...[200, 204, 205, 304].map((statusCode) => ({ path: `/${statusCode}`, statusCode, body: 'BODY' })),
    ]);
    const head = (path) => get(path).replace('GET', 'HEAD');
    const requests = [
      head('/200'),
      head('/sized'),
      get('/204'),
      get('/205'),
      get('/304'),
      get('/200', CLOSE),
    ];
    const replies = (await rawCall(server.port, requests.join(''))).text.split('HTTP/1.1 ').slice(1);
    expect(
      replies.map((text) => [
        text.slice(0, 3),
        /content-length: (\d+)/.exec(text)?.[1],
        text.includes('BODY'),
      ]),
    ).toEqual([
      ['200', '4', false],
      ['200', '1234', false],
      ['204', undefined, false],
      ['205', '0', false],
      ['304', undefined, false],
      ['200', '4', true],
    ]);
  });

  test("echo returns the request, less what describes that request's transfer", async () => {
    const server = await start([
      { path: '/all', echo: true, headers: { b: 'own' } },
      { path: '/headers', echo: 'headers', body: 'fixed' },
    ]);
    const headers = { a: ['1', '2'], b: 'sent', 'content-type': 'text/csv', 'content-encoding': 'gzip' };
    const reply = await server.call('/all', { body: gzipSync('x,y'), headers });
    expect(reply).toMatchObject({
      text: 'x,y',
      headers: { a: '1, 2', b: 'own', 'content-type': 'text/csv' },
    });
    expect(Object.keys(reply.headers)).not.toContain('content-encoding');
    expect(await server.call('/headers', { headers: { a: '1' } })).toMatchObject({
      text: 'fixed',
      headers: { a: '1' },
    });
  });

  test('compression follows Accept-Encoding unless an encoding is named', async () => {
    const server = await start([
      { path: '/asked', compress: true, body: 'hello' },
      { path: '/always', compress: 'deflate', body: 'hello' },
    ]);
    const asking = (encodings) => server.call('/asked', { headers: { 'accept-encoding': encodings } });
    for (let again = 0; again < 3; again++) {
      expect(gunzipSync((await asking('br, gzip')).bytes).toString()).toBe('hello');
      expect(brotliDecompressSync((await asking('gzip;q=0.5, br')).bytes).toString()).toBe('hello');
    }
    expect(await asking('gzip;q=0')).toMatchObject({ text: 'hello', headers: { vary: 'Accept-Encoding' } });
    const always = await server.call('/always');
    expect([always.headers['content-encoding'], inflateSync(always.bytes).toString()]).toEqual([
      'deflate',
      'hello',
    ]);
    expect((await server.calls())[0].response.body).toBe('hello');
  });

  test("a script's reply wins over responseHeaders, which wins over headers", async () => {
    const server = await start({
      statusCode: 202,
      headers: { a: 'static', b: 'static', c: 'static' },
      responseHeaders: "() => ({ B: 'headers', c: 'headers' })",
      response: "() => reply({ status: 201, headers: { C: ['x', 'y'] }, body: { ok: true } })",
    });
    expect(await server.call('/')).toMatchObject({
      status: 201,
      json: { ok: true },
      headers: { a: 'static', b: 'headers', c: 'x, y' },
    });
  });
});

describe('a script that goes wrong', () => {
  test('gives a 500 that names the mock and the line, or a Fault for SOAP', async () => {
    const response = "() => {\n  throw new Error('boom');\n}";
    const server = await serve([
      { name: 'rest', path: '/rest', response },
      { name: 'ws', path: '/ws', soap: true, response },
    ]);
    const rest = await server.call('/rest');
    expect(rest.status).toBe(500);
    expect(rest.json.detail).toMatch(/^(?=.*"rest")(?=.*line 2)(?=.*boom)/);
    expect(await server.call('/ws', { body: envelope('<a/>') })).toMatchObject({
      status: 500,
      text: expect.stringMatching(/Fault.*boom/s),
    });
    expect((await server.calls())[0].errors).toEqual([rest.json.detail]);
  });

  test.each([
    [{ responseHeaders: "() => ({ a: 'x\\r\\nevil: 1' })" }, 'line break'],
    [{ response: "() => reply({ headers: { 'a b': 'x' } })" }, 'header name'],
    [{ response: '() => reply({ status: 101 })' }, 'status'],
  ])('cannot break the response: %j', async (mock, words) => {
    const reply = await (await serve({ name: 'odd', ...mock })).call('/');
    expect(reply.status).toBe(500);
    expect(reply.json.detail).toContain(words);
    expect(reply.headers).not.toHaveProperty('evil');
  });
});

test('fault() is a real Fault even in a mock without soap', async () => {
  const server = await serve({ response: "() => fault({ code: 'Client', reason: 'no' })" });
  expect(await server.call('/', { body: envelope('<a/>') })).toMatchObject({
    status: 500,
    text: expect.stringContaining('<faultstring>no</faultstring>'),
  });
});
