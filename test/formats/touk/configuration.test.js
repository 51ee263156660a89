import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { readToukConfiguration, writeToukConfiguration } from '../../../src/formats/touk/configuration.js';
import { isToukConfiguration } from '../../../src/formats/touk/detect.js';
import { TextSyntaxError } from '../../../src/base/errors.js';
import { ExactNumber, stringifyJson } from '../../../src/json/json.js';

const folders = { baseDir: '/nowhere', root: '/nowhere' };
const read = (text, options = folders) => readToukConfiguration(text, options).map((mock) => mock.definition);

function faultOf(text) {
  try {
    read(text);
  } catch (error) {
    if (error instanceof TextSyntaxError) return `${error.line}:${error.column} ${error.message}`;
    throw error;
  }
  return undefined;
}

const HANDWRITTEN = String.raw`/* Stock service */
stock {
    port=8101; path='/stock'
    name = "stock"
    predicate='{ req -> req.xml.name() == \'ask\' }'
    response='''{ req ->
        "<n>$req.xml.id</n>" }'''
    soap=true
    method='ANY_METHOD'
    maxUses=-1
    imports { Id='java.util.UUID' }
    https={
        keystorePath='keys.jks'
        requireClientAuth=true
    }
}
get-user-7f3e {
    name='get-user-7f3e'
    port=8102
    path=''
    imports.A='b.C'
    schema=null
}
`;

describe('reading', () => {
  it("gives native mocks with TouK's defaults, in order, with their lines", () => {
    const [stock, user] = readToukConfiguration(HANDWRITTEN, folders);
    expect(stock).toEqual({
      line: 2,
      definition: {
        name: 'stock',
        port: 8101,
        path: '/stock',
        mount: true,
        maxUses: -1,
        statusCode: 200,
        predicate: "{ req -> req.xml.name() == 'ask' }",
        response: '{ req ->\n        "<n>$req.xml.id</n>" }',
        soap: {
          version: '1.1',
          prefix: 'soap-env',
          namespaces: { wsa: 'http://schemas.xmlsoap.org/ws/2004/08/addressing' },
        },
        https: { keystorePath: 'keys.jks', requireClientAuth: true },
        unmatched: { statusCode: 404, echo: 'body' },
        meta: { touk: { imports: { Id: 'java.util.UUID' } } },
      },
    });
    expect(user).toMatchObject({
      line: 17,
      definition: { method: 'POST', path: '/', meta: { touk: { imports: { A: 'b.C' } } } },
    });
  });

  it('reads Windows line endings and a byte-order mark alike', () => {
    expect(read(`\ufeff${HANDWRITTEN.replaceAll('\n', '\r\n')}`)).toEqual(read(HANDWRITTEN));
  });

  it("finds a schema under the root's schemas folder", () => {
    const root = mkdtempSync(join(tmpdir(), 'touk-'));
    onTestFinished(() => rmSync(root, { recursive: true }));
    mkdirSync(join(root, 'schemas'));
    writeFileSync(join(root, 'schemas', 'a.xsd'), '');
    const [mock] = read("a { name='a'; port=1; path='a'; schema='a.xsd' }", { ...folders, root });
    expect(mock.schema).toBe(join(root, 'schemas', 'a.xsd'));
  });

  it.each([
    ["a {\n  name='a'\n  prot=1\n}", /^3:3 .*unknown setting "prot"; did you mean "port"/],
    ["a {\n  name='a'\n  port='x'\n}", /^3:3 .*port must be a whole number/],
    ['a {\n  port=1\n}', /^1:1 .*Mock name must be given/],
    ["a { name='a'; port=1; maxUses=0 }", /^1:23 .*cannot set maxUses to 0/],
    ['a {\n  name="$x"\n}', /^2:8 .*use single quotes/],
    ["a {\n  name='a'\n", /^1:1 the block a is never closed/],
    ["a {\n  name='a\n}", /^2:8 this string is never closed/],
    ['def port = 1', /^1:1 "def" is code/],
    ['port=1', /^1:1 port is outside any mock/],
    ["a { name='a'; port=1; mockwright='{' }", /^1:23 .*mockwright is damaged/],
    ['a {'.repeat(5000), /nested too deeply/],
  ])('reports the place of a fault (%#)', (text, expected) => {
    expect(faultOf(text)).toMatch(expected);
  });

  it('gives a result or a positioned error for any damage', () => {
    const piece = fc.constantFrom(...'{}[]=\'"\\$/*.:,+-\n;'.split(''), "'''", '${', 'null', '__proto__', '');
    const edits = fc.array(fc.tuple(fc.nat(HANDWRITTEN.length), fc.nat(6), piece), { maxLength: 5 });
    const damage = (text, [at, length, insert]) => text.slice(0, at) + insert + text.slice(at + length);
    fc.assert(
      fc.property(edits, (list) => {
        expect(faultOf(list.reduce(damage, HANDWRITTEN)) ?? '1:1 fine').toMatch(/^[1-9]\d*:[1-9]\d* \S/);
      }),
      { seed: 1, numRuns: 3000 },
    );
  });
});

describe('detection', () => {
  it.each([HANDWRITTEN, "'a b' {\n}", "a.name='a'", 'a\n{', writeToukConfiguration([])])(
    'claims ConfigSlurper text (%#)',
    (text) => expect(isToukConfiguration(text)).toBe(true),
  );

  it.each([
    '',
    'mocks:\n  - body: {a: 1}',
    'mocks: {',
    '{"mocks": []}',
    '[{}]',
    '# a {',
    '"mocks": {',
    '// x\n{}',
  ])('leaves %j to the other readers', (text) => expect(isToukConfiguration(text)).toBe(false));
});

describe('dumping', () => {
  const awkward = fc.constantFrom(
    "'",
    '"',
    '\\',
    '${x}',
    '\\u0041',
    '\r\n',
    '\0',
    'ż',
    '😊',
    '\ud800',
    '\uffff',
    '*/',
  );
  const text = fc.string({
    unit: fc.oneof(awkward, fc.string({ unit: 'binary', maxLength: 2 })),
    maxLength: 6,
  });
  const name = fc.oneof(
    text.filter(Boolean),
    fc.constantFrom('environments', 'mock1', 'if', 'a.b', '__proto__'),
  );
  const exact = fc.constantFrom('1.10', '1234567890123456789012').map((digits) => new ExactNumber(digits));
  const json = fc.oneof(text, exact, fc.constant(null), fc.dictionary(name, fc.oneof(text, exact)));
  const touk = fc.record({ imports: fc.dictionary(text, json), schema: json }, { requiredKeys: [] });
  const fields = fc.record(
    {
      name,
      port: fc.integer({ min: 1, max: 65535 }),
      path: text.map((path) => `/${path}`),
      mount: fc.boolean(),
      method: fc.constantFrom('POST', 'get', 'PURGE', 'ANY_METHOD', ['PUT'], ['GET', 'HEAD']),
      predicate: text,
      response: text,
      body: json,
      soap: fc.constantFrom(true, false, { version: '1.2' }),
      schema: fc.constantFrom('/schemas/a.xsd', { type: 'object' }),
      https: fc.oneof(fc.boolean(), fc.record({ cert: text, keyPassword: text }, { requiredKeys: [] })),
      imports: fc.dictionary(name, text),
      maxUses: fc.constantFrom(-1, 3, 2 ** 53, 1e21),
      cyclic: fc.boolean(),
      meta: fc.record({ touk }),
    },
    { requiredKeys: ['name', 'port'] },
  );
  const mock = fields.chain((all) => {
    const entries = Object.entries(all);
    return fc.shuffledSubarray(entries, { minLength: entries.length }).map(Object.fromEntries);
  });

  it('loads again as the same mocks, to the digit and the order of fields', () => {
    fc.assert(
      fc.property(fc.uniqueArray(mock, { selector: (one) => one.name, maxLength: 4 }), (mocks) => {
        const saved = Buffer.from(writeToukConfiguration(mocks)).toString();
        expect(isToukConfiguration(saved)).toBe(true);
        expect(stringifyJson(read(saved))).toBe(stringifyJson(mocks));
      }),
      { seed: 2, numRuns: 500 },
    );
  });

  it("writes a TouK mock with TouK's keys alone", () => {
    const dump = writeToukConfiguration(read(HANDWRITTEN));
    expect(dump).toContain("stock {\n    name='stock'\n    port=8101\n    path='stock'\n");
    expect(dump).not.toContain('mockwright=');
  });

  it('splits text that is too long for one Java constant', () => {
    const mocks = [{ name: 'big', port: 1, body: 'a😊'.repeat(50_000) }];
    const dump = writeToukConfiguration(mocks);
    expect(Math.max(...dump.split('\n').map((line) => Buffer.byteLength(line)))).toBeLessThan(65_535);
    expect(read(Buffer.from(dump).toString())).toEqual(mocks);
  });

  it('honours an edit to the dump of a native mock', () => {
    const dump = writeToukConfiguration([{ name: 'a', port: 1, body: 'x' }]);
    expect(read(dump.replace('port=1', 'port=2; statusCode=201'))).toEqual([
      { name: 'a', port: 2, body: 'x', statusCode: 201 },
    ]);
  });

  it('reports a dump that is cut anywhere', () => {
    const dump = writeToukConfiguration(read(HANDWRITTEN)).trimEnd();
    for (let length = 1; length < dump.length; length++) {
      expect(isToukConfiguration(dump.slice(0, length))).toBe(true);
      expect(faultOf(dump.slice(0, length))).toContain('cut short');
    }
  });
});
