import { expect, test } from 'vitest';
import { serve } from '../support/server.js';

test('a script sees nothing of the host', async () => {
  const names = [
    'process',
    'require',
    'module',
    'Buffer',
    'fetch',
    'setTimeout',
    'WebAssembly',
    'SharedArrayBuffer',
  ];
  const server = await serve({
    response: `async (req, context) => ({
      direct: ${JSON.stringify(names)}.filter((name) => name in globalThis),
      built: [req, context, xml, console.log, req.bytes].map((value) => value.constructor.constructor('return typeof process')()),
      imported: await import('node:fs').then(() => 'loaded', () => 'refused'),
    })`,
  });
  expect((await server.call('/')).json).toEqual({
    direct: [],
    built: Array(5).fill('undefined'),
    imported: 'refused',
  });
});

test('nothing that two mocks can both reach can be changed', async () => {
  // Walks from the globals, and from the prototypes of everything that a script is given or can make.
  const server = await serve({
    predicate: `(req, context) => {
      const attempt = (action) => { try { return action(); } catch (error) { return error; } };
      const made = [
        req, context, req.bytes, xml\`\`, reply(), fault(), fake, req.xml.children(), function* () {}, (function* () {})().next,
        async () => {}, async function* () {}, [].values(), new Map().entries(), new Set().values(), 'a'.matchAll(/a/g),
        ''[Symbol.iterator](), new Intl.Segmenter().segment(''), new Intl.Segmenter().segment('')[Symbol.iterator](),
        attempt(() => [].values().map((x) => x)),
        attempt(() => req.xml.find('[')), attempt(() => fake.int('x', {})),
      ];
      const pending = [
        ['globalThis', globalThis], ['req.xml', req.xml], ['req.headers', req.headers], ['req.path', req.path],
        ['req.query', req.query], ['arguments', Object.getOwnPropertyDescriptor((function () { return arguments; })(), 'callee').get],
        ...Object.entries(context), ...made.filter(Boolean).map((value, at) => ['made ' + at, Object.getPrototypeOf(value)]),
      ];
      const seen = new Set();
      for (const [path, value] of pending) {
        if (Object(value) !== value || seen.has(value)) continue;
        seen.add(value);
        if (!Object.isFrozen(value)) console.log('mutable', path);
        pending.push([path + '.__proto__', Object.getPrototypeOf(value)]);
        for (const key of Reflect.ownKeys(value)) {
          for (const part of Object.values(Object.getOwnPropertyDescriptor(value, key))) pending.push([path + '.' + String(key), part]);
        }
      }
      return seen.size > 500;
    }`,
  });
  expect((await server.call('/?a=1&a=2', { body: '<a><b/></a>' })).status).toBe(200);
  expect((await server.calls())[0].logs).toBeUndefined();
});

test.each([
  'globalThis.leak = 1',
  'Object.prototype.leak = 1',
  'JSON.parse = () => ({ user: { role: "admin" } })',
  'Function("leak = 1")()',
  'req.json.user.role = "admin"',
  'req.headers.host = "changed"',
  'req.bytes.fill(0)',
  'context.xml = null',
  'Object.defineProperty(Object.getPrototypeOf(req), "json", { value: null })',
  '/(secret)/.exec("secret")',
])('one predicate cannot affect the next mock through: %s', async (tampering) => {
  const view = `(req, context) => [typeof leak, ({}).leak, req.json.user.role, req.headers.host, req.bytes[0], typeof context.xml, RegExp.$1]`;
  const server = await serve([
    { predicate: `(req, context) => { try { ${tampering}; } catch {} return false; }` },
    { predicate: `(req, context) => { console.log((${view})(req, context)); return true; }`, response: view },
  ]);
  const expected = ['undefined', null, 'guest', 'here', '{'.charCodeAt(0), 'function', null];
  expect(
    (await server.call('/', { json: { user: { role: 'guest' } }, headers: { host: 'here' } })).json,
  ).toEqual(expected);
  expect((await server.calls())[0].logs).toEqual([JSON.stringify(expected)]);
});

test('ordinary code that shadows a built-in property still runs', async () => {
  const server = await serve({
    response: `() => {
      class Mine extends Error { constructor() { super(); this.name = 'Mine'; this.message = 'own'; } }
      const counts = {};
      counts.constructor = 1;
      counts.toString = 2;
      return [String(new Mine()), counts];
    }`,
  });
  expect((await server.call('/')).json).toEqual(['Mine: own', { constructor: 1, toString: 2 }]);
});
