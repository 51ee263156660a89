import { runInThisContext } from 'node:vm';
import { transformSync } from 'esbuild';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { crypto, fake, fault, jwt, reply, startServer, xml } from '../../src/index.js';
import { folderWith, send } from '../support/server.js';

let server;
beforeAll(async () => {
  server = await startServer();
});
afterAll(() => server.close());

async function answerOf(mock, request) {
  await server.client.reset();
  await server.client.addMock(mock);
  return send(`${server.url}/a<b`, request);
}

/** A function whose text is exactly this, whatever the test runner does to this file. */
const written = (source) => runInThisContext(`(${source})`);

/** The default export of a TypeScript module, as esbuild compiles it to CommonJS. */
function compiled(source, options) {
  const { code } = transformSync(source, { loader: 'ts', format: 'cjs', ...options });
  const module = { exports: {} };
  written(`(module, require) => {${code}}`)(module, () => ({}));
  return module.exports.default;
}

describe('a function runs as a script', () => {
  test('with the helpers imported as this test runner imports them', async () => {
    const { status, text } = await answerOf({
      response: (req) =>
        reply({ status: 201, body: xml`<p n="${typeof fake.city()}">${req.path[0]}${xml.raw('<b/>')}</p>` }),
    });
    expect([status, text]).toEqual([201, '<p n="string">a&lt;b<b/></p>']);
  });

  test('with crypto, jwt and the globals of the web', async () => {
    const { json } = await answerOf({
      response: (req) => [
        crypto.hash('md5', ''),
        jwt.verify(jwt.sign({ sub: 'a' }, { secret: 's' }), { secret: 's' }).sub,
        new URL(req.url, 'http://h').pathname,
        URL.canParse('x'),
        structuredClone([...new URLSearchParams('a=1')]),
      ],
    });
    expect(json).toEqual(['d41d8cd98f00b204e9800998ecf8427e', 'a', '/a%3Cb', false, [['a', '1']]]);
  });

  test('as a method, an async method or a classic function', async () => {
    const { json, headers } = await answerOf({
      predicate(req) {
        return req.method === 'GET';
      },
      async response(_req, { state }) {
        return { n: (state.n = await Promise.resolve(1)) };
      },
      responseHeaders: function named() {
        return { 'x-count': arguments.length, 'x-self': typeof named };
      },
    });
    expect([json, headers['x-count'], headers['x-self']]).toEqual([{ n: 1 }, '2', 'function']);
  });

  test('in responses, unmatched and verify', async () => {
    expect((await answerOf({ responses: [{ response: () => fault('no') }], soap: true })).text).toContain(
      '>no<',
    );
    expect((await answerOf({ predicate: () => false, unmatched: { response: () => 'none' } })).text).toBe(
      'none',
    );
    await server.client.verify({ sequence: [{ predicate: (req) => req.path[0] === 'a<b' }] });
    await expect(server.client.verify({ predicate: (req) => req.path[0] === 'c' })).rejects.toThrow(
      /predicate/,
    );
  });

  test('in the operations of a WSDL, and with the aliases of imports', async () => {
    const root = folderWith({
      'price.json': '7',
      'a.wsdl': `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:s="http://schemas.xmlsoap.org/wsdl/soap/"
          xmlns:t="urn:t" targetNamespace="urn:t"><message name="M"/>
        <portType name="P"><operation name="Ask"><input message="t:M"/><output message="t:M"/></operation></portType>
        <binding name="B" type="t:P"><s:binding style="rpc" transport="http://schemas.xmlsoap.org/soap/http"/>
          <operation name="Ask"><s:operation soapAction="ask"/><input><s:body use="literal" namespace="urn:t"/></input>
            <output><s:body use="literal" namespace="urn:t"/></output></operation></binding>
        <service name="S"><port name="P" binding="t:B"><s:address location="http://localhost/a"/></port></service>
      </definitions>`,
    });
    const operations = { Ask: { response: written('() => xml`<Price>${price}</Price>`') } };
    const own = await startServer({
      root,
      mocks: [{ path: '/a', wsdl: 'a.wsdl', imports: { price: 'price.json' }, operations }],
    });
    const body =
      '<Envelope xmlns="http://schemas.xmlsoap.org/soap/envelope/"><Body><Ask xmlns="urn:t"/></Body></Envelope>';
    const { text } = await send(`${own.url}/a`, { body }).finally(() => own.close());
    expect(text).toContain('<Price>7</Price>');
  });

  const MODULE = `import { xml as tag } from 'mockwright';
    export default async (req: any, { xml }: any) => {
      const twice = (n: number) => n * 2;
      function first() { return req.path[0]; }
      try { await Promise.reject(1); } catch { return tag\`<a>\${first()}\${twice(await 1)}\${typeof xml}</a>\`; }
    }`;
  test.each([
    ['esbuild', () => compiled(MODULE)],
    ['esbuild keeping names', () => compiled(MODULE, { keepNames: true })],
    ['esbuild lowering async', () => compiled(MODULE, { target: 'es2016' })],
    ['tsc', () => written('(req) => (0, mockwright_1.xml) `<a>${req.path[0]}2function</a>`')],
    [
      'tsc lowering an async method',
      () =>
        written(
          '{ response(req) { return __awaiter(this, void 0, void 0, function* () {' +
            ' return (0, mockwright_1.xml) `<a>${yield req.path[0]}2function</a>`; }); } }',
        ).response,
    ],
    [
      'Istanbul',
      () =>
        written(
          'req => { cov_1x().f[0]++; const n = (cov_1x().s[1]++, 2); if (n) cov_1x().b[0][0]++;' +
            ' return _mockwright.xml`<a>${req.path[0]}${n}function</a>`; }',
        ),
    ],
  ])('after %s', async (_toolchain, response) => {
    expect((await answerOf({ response: response() })).text).toBe('<a>a&lt;b2function</a>');
  });

  test('with every kind of declaration of its own', async () => {
    const response = written(`({ path: [first, ...rest], none = first }) => {
      outer: for (const n of [1]) { var hoisted = n; break outer; }
      class Box { size = 1; static of() { return new Box(); } get twice() { return this.size * 2; } }
      switch (rest.length) { case 0: let late = { key: 3, [first]: 1 }; hoisted += late.key; }
      try { null.x; } catch ({ name }) { return [none, hoisted, Box.of().twice, name, later(), btoa('a'), undefined]; }
      function later() { return Math.max(1, 5); }
    }`);
    expect((await answerOf({ response })).json).toEqual(['a<b', 4, 2, 'TypeError', 5, 'YQ==', null]);
  });
});

describe('a function is refused', () => {
  const total = 1;
  test.each([
    [
      'a captured variable',
      () => total,
      /mock "m": response: the function uses "total" from outside.*vars: { total }/,
    ],
    ['a shorthand property', written('() => ({ total })'), /"total"/],
    ['a variable of a closed block', written('() => { { const id = 1; } return id; }'), /"id"/],
    ['a default value', written('(req, { a = fallback }) => a'), /"fallback"/],
    ['a computed key', written('() => ({ [key]: 1 })'), /"key"/],
    ['several at once', written('() => a + b + a'), /"a".*\n.*"b"[^\n]*$/],
    ['another import', () => folderWith(), /"folderWith"/],
    ['its own variable called xml', written('() => xml.length'), /"xml"/],
    ['its own variable called jwt', written('req => req.text === jwt'), /"jwt" from outside/],
    ['its own variable called URL', written('() => ({ next: URL })'), /"URL" from outside/],
    ["Node's crypto", written('() => crypto.createHash("md5")'), /"crypto" from outside/],
    ['its own variable called state', written('() => state.n'), /\(req, \{ state \}\)/],
    ['a method that is only called reply', written('() => fixtures.reply()'), /"fixtures"/],
    ['this', written('function () { return () => this.body; }'), /"this"/],
    ["one of Node's globals", () => Buffer.from('a'), /"Buffer", which the sandbox does not have/],
    ['a dynamic import', () => import('node:os'), /"import\(\)"/],
    [
      'a helper of the compiler',
      compiled('export default (r) => ({ ...r })', { target: 'es2017' }),
      /ES2022/,
    ],
    ['being bound', (() => 1).bind(null), /built-in or bound/],
    ['being built in', JSON.stringify, /built-in or bound/],
    ['being a class', class {}, /cannot stand alone/],
  ])('for %s', async (_reason, response, message) => {
    await expect(server.client.addMock({ name: 'm', response })).rejects.toThrow(message);
  });
});

test('fake says where it works', () => {
  expect(() => fake.email()).toThrow('only inside a script');
});
