import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { textOf } from '../../src/xml/element.js';
import { parseXml } from '../../src/xml/parse-xml.js';
import { folderWith, serve } from '../support/server.js';
import { envelope, STARTS } from './sockets.js';

const HOSTILE = `"}, <b a='1'>&]]>\\ \n{{ now }} $& é😊`;
const hostile = { json: { v: HOSTILE } };

describe.each(STARTS)('%s', (_, start) => {
  /** Serves each expression, and expects the value beside it. */
  async function expectValues(expected, path, request) {
    const body = Object.keys(expected).map((expression) => `{{ ${expression} }}`);
    const server = await start({ name: 'values', path: '/u/:id/*rest', template: true, body });
    const { json } = await server.call(path, request);
    expect(Object.fromEntries(Object.keys(expected).map((expression, at) => [expression, json[at]]))).toEqual(
      expected,
    );
  }

  test('inserts the parts of the address and the headers', () =>
    expectValues(
      {
        'request.method': 'GET',
        'request.url': '/u/a%20b/c/d?x.y=z&q=1&q=2',
        'request.path': '/u/a b/c/d',
        'request.queryString': 'x.y=z&q=1&q=2',
        'request.sortedQuery': 'q=1&q=2&x.y=z',
        'request.origin': 'http://shop.test:81',
        'request.hostname': 'shop.test',
        'request.port': 81,
        'request.params.id': 'a b',
        'request.segments[-1]': 'd',
        'request.query': { q: '1', 'x.y': 'z' },
        'request.query.*': { q: ['1', '2'], 'x.y': ['z'] },
        "request.query.absent | ifMissing('none')": 'none',
        "'' | ifMissing('none')": '',
        'request.query.q': '1',
        'request.query.q.*': ['1', '2'],
        "request.query['x.y']": 'z',
        'request.headers.X-Key': 'k',
        'request.cookies.session': 's',
        'request.query.absent': null,
        'request.params.constructor': null,
        'mock.name': 'values',
      },
      '/u/a%20b/c/d?x.y=z&q=1&q=2',
      { headers: { host: 'shop.test:81', 'x-key': 'k', cookie: 'session=s' } },
    ));

  test('reads JSON, and filters change a value', () =>
    expectValues(
      {
        'request.json.items[0]': { n: 1 },
        'request.json.items.*.n': [1, 2],
        'request.body.items.1.n': 2,
        'request.json.__proto__': null,
        'request.json.items | size': 2,
        "request.json.items.*.n | join('+')": '1+2',
        'request.json.name | trim | upper | slice(0, 3)': 'ADA',
        "request.json.name | regex('(\\d+)-(\\d+)', 2) | append('!') | prepend('#')": '#34!',
        "request.json.absent | append('!') | default('none')": 'none',
        "request.json.name | replace(' ', '') | lower | base64": 'YWRhMTItMzQ=',
        "'YSBi' | base64Decode | urlEncode": 'a%20b',
        'request.params.id | number | plus(1)': 8,
        'request.json.items[0].n | fixed(2) | string': '1.00',
        'request.json.items[0] | json': '{"n":1}',
        "request.json.at | plus('1d') | format('dd/MM/yyyy HH:mm')": '29/02/2024 10:30',
        "request.json.at | minus('30m') | format('unix')": 1709114400,
        "request.json.name | format('http')": null,
      },
      '/u/007/x',
      { json: { items: [{ n: 1 }, { n: 2 }], name: ' Ada 12-34', at: '2024-02-28T10:30:00' } },
    ));

  test('reads a form', () =>
    expectValues(
      { 'request.form.a': 'x y', 'request.body.b.c': '2', 'request.json.a': null, 'request.xml.a': null },
      '/u/1/x',
      {
        body: 'a=x+y&b.c=2',
        headers: { 'content-type': 'application/x-www-form-urlencoded' },
      },
    ));

  test('reads XML and SOAP', () =>
    expectValues(
      {
        'request.soap.id': '007',
        'request.soap.line[1].@sku': 'b',
        'request.soap.line.*.@sku': ['a', 'b'],
        "request.soap('line/@sku')": 'a',
        "request.xml('//id')": '007',
        'request.body.Envelope.Body.Order.id': '007',
        'request.soapHeader.token': 't&',
        'request.soap.absent': null,
      },
      '/u/1/x',
      {
        body: envelope(
          '<Order xmlns="urn:o"><id>007</id><line sku="a"/><line sku="b"/></Order>',
          '<token>t&amp;</token>',
        ),
      },
    ));

  test('a value stays one value in JSON', async () => {
    const server = await start([
      {
        path: '/text',
        template: true,
        body: '{"in": "\\"{{request.json.v}}", "out": {{request.json.v}}, "n": {{request.query.n}}, "no": {{request.query.no}}}',
      },
      { path: '/data', template: true, body: { '{{request.json.v}}': ['-{{request.json.v}}'] } },
      { path: '/digits', template: true, body: { n: '{{request.json.n}}' } },
    ]);
    expect((await server.call('/text?n=5', hostile)).json).toEqual({
      in: `"${HOSTILE}`,
      out: HOSTILE,
      n: 5,
      no: null,
    });
    expect((await server.call('/text?n=1,"admin":true', hostile)).json.n).toBe('1,"admin":true');
    expect((await server.call('/data', hostile)).json).toEqual({ [HOSTILE]: [`-${HOSTILE}`] });
    expect((await server.call('/digits', { body: '{"n":1.10}' })).text).toBe('{"n":1.10}');
  });

  test('a value stays text in XML, unless it is raw', async () => {
    const server = await start([
      {
        path: '/xml',
        template: true,
        body: `<a b='{{request.json.v}}'>{{request.json.v}}<![CDATA[{{request.json.v}}]]></a>`,
      },
      { path: '/soap', template: true, soap: true, body: '{{request.json.v}}' },
      { path: '/raw', template: true, body: "<a>{{request.json.v | raw}}{{ '{{' }}</a>" },
      {
        path: '/form',
        template: true,
        body: 'v={{request.json.v}}',
        headers: { 'content-type': 'application/x-www-form-urlencoded' },
      },
    ]);
    const root = parseXml((await server.call('/xml', hostile)).text);
    expect([root.attributes[0].value, ...root.children]).toEqual([HOSTILE, HOSTILE + HOSTILE]);
    expect(textOf(parseXml((await server.call('/soap', hostile)).text))).toBe(HOSTILE);
    expect((await server.call('/raw', hostile)).text).toBe(`<a>${HOSTILE}{{</a>`);
    expect([...new URLSearchParams((await server.call('/form', hostile)).text)]).toEqual([['v', HOSTILE]]);
  });

  test('a value cannot split a header or a cookie, and an empty header is left out', async () => {
    const server = await start({
      template: true,
      headers: { a: '{{request.query.v | raw}}', 'content-type': '{{request.headers.accept}}' },
      cookies: { c: '{{request.query.v}}' },
      body: 'hi',
    });
    const { headers } = await server.call('/?v=x%0D%0Aevil:%201;%00');
    expect(headers).toMatchObject({
      a: 'x evil: 1;',
      'set-cookie': ['c=x%0D%0Aevil:%201%3B%00'],
      'content-type': 'text/plain; charset=utf-8',
    });
    expect((await server.call('/', { headers: { accept: 'a/b' } })).headers['content-type']).toBe('a/b');
  });

  test('a file is a template, in whatever Unicode encoding it was saved', async () => {
    const root = folderWith({ 'a.json': Buffer.from('\uFEFF{"é": "{{request.json.v}}"}\r\n', 'utf16le') });
    const server = await start({ template: true, bodyFile: join(root, 'a.json') }, { root });
    expect((await server.call('/', hostile)).json).toEqual({ é: HOSTILE });
  });

  test('fake data differs from call to call, and repeats with a seed', async () => {
    const run = async (seed) => {
      const server = await start(
        { template: true, body: '{{fake.uuid}} {{fake.fullName()}} {{fake.int(1, 6)}} {{fake.date}}' },
        { seed },
      );
      return [(await server.call('/')).text, (await server.call('/')).text];
    };
    const first = await run(7);
    expect(first[0]).toMatch(/^[\da-f-]{36} \S+ .+ [1-6] 20\d\d-\d\d-\d\d$/);
    expect(first[1]).not.toBe(first[0]);
    expect(await run(7)).toEqual(first);
    expect(await run(8)).not.toEqual(first);
  });

  test('now is the time of the call', async () => {
    const server = await start({ template: true, body: '{{ now }}' });
    const before = Date.now();
    const now = Date.parse((await server.call('/')).text);
    expect(now).toBeGreaterThanOrEqual(before);
    expect(now).toBeLessThanOrEqual(Date.now());
  });
});

test("a fault in a template file names the file's line and column", async () => {
  const root = folderWith({ 'a.txt': 'one\ntwo {{ nope }}' });
  const server = await serve([], { root });
  expect(await server.refusal({ template: true, bodyFile: join(root, 'a.txt') })).toContain(
    'a.txt:2:8: there is no value "nope"',
  );
});
