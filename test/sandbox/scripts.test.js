import { describe, expect, test } from 'vitest';
import { serve } from '../support/server.js';

const answer = async (response, request, path = '/') => (await serve({ response })).call(path, request);

describe('the request', () => {
  test('has its method, URL, path, parameters, query, headers and cookies', async () => {
    const server = await serve({ path: '/teams/:team/*rest', response: 'req => req' });
    const url = '/teams/a%20b/x/y?flag&a=1&a=2&q=x+y';
    const { json } = await server.call(url, {
      method: 'PUT',
      headers: { 'X-Two': ['1', '2'], cookie: 'id=7; k="v"' },
      body: 'hé',
    });
    expect(json).toMatchObject({
      method: 'PUT',
      url,
      path: ['teams', 'a b', 'x', 'y'],
      params: { team: 'a b', rest: 'x/y' },
      query: { flag: '', a: ['1', '2'], q: 'x y' },
      headers: { 'x-two': '1, 2' },
      cookies: { id: '7', k: 'v' },
      text: 'hé',
    });
  });

  test('gives null for a view that does not fit the body', async () => {
    const views =
      'req => [req.json, req.xml, req.soap, req.soapHeader, req.form, req.attachments, req.soapAction]';
    expect((await answer(views, { body: 'plain' })).json).toEqual(Array(7).fill(null));
    expect((await answer(views, { body: '<open>' })).json).toEqual(Array(7).fill(null));
  });

  test('has URL-encoded and multipart forms, with uploads as bytes', async () => {
    const server = await serve({
      response: 'req => [req.form.name, req.attachments && [...req.attachments.photo]]',
    });
    const form = new FormData();
    form.set('name', 'Zoë');
    form.set('photo', new Blob([Uint8Array.of(255, 0, 128)]), 'p.bin');
    const post = async (body) => (await fetch(server.url, { method: 'POST', body })).json();
    expect(await post(form)).toEqual(['Zoë', [255, 0, 128]]);
    expect(await post(new URLSearchParams({ name: 'Zoë & co' }))).toEqual(['Zoë & co', null]);
  });

  test.each([
    ['not UTF-8', Buffer.from([0xff, 0xfe, 0xfd, 0, 0x80, 10])],
    ['UTF-8 with a byte-order mark', Buffer.from('\uFEFFé😊')],
    ['UTF-8', Buffer.from('é😊\r\n')],
  ])('keeps bytes that are %s in both directions', async (_kind, body) => {
    expect((await answer('req => req.bytes', { body })).bytes).toEqual(body);
  });

  test('treats __proto__ and malformed escapes as plain data', async () => {
    const script = `req => [Object.entries(req.query), Object.keys(req.json), req.path, ({}).polluted ?? 'clean']`;
    const { json } = await answer(
      script,
      { body: '{"__proto__":{"polluted":1}}' },
      '/%zz/%E0%41?__proto__=x&%zz=%',
    );
    expect(json).toEqual([
      [
        ['__proto__', 'x'],
        ['%zz', '%'],
      ],
      ['__proto__'],
      ['%zz', '%E0A'],
      'clean',
    ]);
  });

  test('may be changed by the response script', async () => {
    const server = await serve({
      predicate: 'req => req.json.list.length',
      response: 'req => req.json.list.sort()',
    });
    expect((await server.call('/', { json: { list: [2, 1] } })).json).toEqual([1, 2]);
  });
});

describe('the response', () => {
  test.each([
    [`() => 'text'`, 'text', 'text/plain'],
    [
      '() => ({ a: [1, null], big: 10n ** 20n })',
      '{"a":[1,null],"big":"100000000000000000000"}',
      'application/json',
    ],
    ['() => null', 'null', 'application/json'],
    ['async () => await 7', '7', 'application/json'],
    [
      '() => xml`<a b="${`"<`}">${["&", xml`<i/>`, null, 0, false]}</a>`',
      '<a b="&quot;&lt;">&amp;<i/>0false</a>',
      'xml',
    ],
    ['() => xml`<a>${xml.raw("<b/>")}</a>`', '<a><b/></a>', 'xml'],
    ['() => reply({ body: "alone", attachments: false })', 'alone', 'text/plain'],
    ['() => xml.raw(123)', '123', 'xml'],
    ['() => xml.raw(xml`<a/>`)', '<a/>', 'xml'],
    ['() => reply({ status: 200, body: xml.raw(true) })', 'true', 'xml'],
    ['() => Object.defineProperty(xml`<a/>`, "toString", { value: () => 5 })', '5', 'xml'],
    [
      `() => new TextDecoder().decode(new TextEncoder().encode('é😊')) + btoa('ab') + atob('YWJjZA==')`,
      'é😊YWI=abcd',
      'text/plain',
    ],
    ['function (req: Request): string { return req.method; };', 'GET', 'text/plain'],
    ['// a comment\n() => new Map<string, number>().size // another', '0', 'application/json'],
    ['() => ((x) => x)<number>(4)', '4', 'application/json'],
  ])('%s', async (script, text, type) => {
    const reply = await answer(script);
    expect([reply.status, reply.text]).toEqual([200, text]);
    expect(reply.headers['content-type']).toContain(type);
  });

  test('takes its status and headers from reply() and responseHeaders', async () => {
    const server = await serve({
      response: `(req, { reply }) => reply({ status: 201, headers: { 'set-cookie': ['a=1', 'b=2'] }, body: { ok: true } })`,
      responseHeaders: `async req => ({ 'x-method': req.method, 'x-none': undefined })`,
    });
    const { status, headers, json } = await server.call('/');
    expect([status, headers['set-cookie'], headers['x-method'], headers['x-none'], json]).toEqual([
      201,
      ['a=1', 'b=2'],
      'GET',
      undefined,
      { ok: true },
    ]);
  });

  test.each([
    ['req => {\n  const a = 1;\n  return req.no.such;\n}', 'response threw at line 3: TypeError'],
    ['async () => {\n  await 0;\n  throw new Error("late");\n}', 'line 3: Error: late'],
    ['() => outside', 'outside is not defined (a script sees only'],
    ['() => reply({ statusCode: 201 })', 'reply() does not take "statusCode"'],
    ['() => reply({ attachments: { id: "a", bytes: "b" } })', 'write attachments as a list'],
    ['() => xml`<a>${{}}</a>`', 'cannot insert this object'],
    ['() => { const a = {}; a.a = a; return a; }', 'circular'],
    ['() => { throw Object.create(null); }', 'response threw'],
    ['function again() { return again() + 1; }', 'Maximum call stack'],
  ])('is a 500 that names the mock for %j', async (response, message) => {
    const server = await serve({ name: 'faulty', response });
    const { status, json } = await server.call('/');
    expect(status).toBe(500);
    expect(json.detail).toContain('mock "faulty"');
    expect(json.detail).toContain(message);
    expect((await server.calls())[0].errors.join()).toContain(message);
  });

  test('says why the body was not XML', async () => {
    const { json } = await answer('req => req.xml.name()', {
      body: '<!DOCTYPE a [<!ENTITY e SYSTEM "file:///nowhere">]><a>&e;</a>',
    });
    expect(json.detail).toMatch(/cannot be read as XML.*DOCTYPE/);
  });

  test('stands although another promise was rejected', async () => {
    const server = await serve({ response: `() => { Promise.reject(new Error('stray')); return 'fine'; }` });
    expect((await server.call('/')).text).toBe('fine');
    expect((await server.calls())[0].logs.join()).toContain('stray');
  });

  test('journals what predicates and scripts log, within bounds', async () => {
    const server = await serve({
      predicate: `() => { console.log('checking', { a: 1 }); return true; }`,
      response: `() => { for (let i = 0; i < 5000; i++) console.warn(i); }`,
    });
    await server.call('/');
    const [{ logs }] = await server.calls();
    expect(logs.slice(0, 2)).toEqual(['checking {"a":1}', '0']);
    expect(logs.length).toBeLessThan(110);
  });
});

describe('a script that does not compile', () => {
  test.each([
    ['req => {\n  return 1 +;\n}', 'line 2, column 13'],
    ['(req: Request) => req.', 'line 1, column 23'],
    ['function (req) { let a; let a; }', 'line 1, column 29'],
    ['req => await 1', 'line 1'],
    ['<ok/>', 'for a fixed answer, use body'],
    ['42', 'must be one function'],
    ['(() => () => 1)()', 'must be one function'],
    ['() => 1; () => 2', 'must be one function'],
    ['() => 1) + (2', 'line 1, column 8'],
    ['', 'must be one function'],
  ])('is refused: %j', async (response, message) => {
    const server = await serve();
    expect(await server.refusal({ name: 'bad', response })).toMatch(
      new RegExp(`mock "bad": response: .*${message}`),
    );
    expect((await server.control('/api/mocks')).text).not.toContain('bad');
  });
});
