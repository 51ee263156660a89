import { resolve } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { dumpJson, dumpYaml } from '../../src/config/dump/dump.js';
import { loadText } from '../../src/config/load-text.js';
import { FORMATS } from '../../src/server/formats.js';
import { ExactNumber, stringifyJson } from '../../src/json/json.js';

const load = (text) => loadText(Buffer.from(text), { formats: FORMATS, root: process.cwd() });

async function reload(text) {
  const { inputs, problems } = await load(text);
  expect(problems).toEqual([]);
  return inputs.map(({ definition }) => definition);
}

const PIECES = [
  ...Array.from(' \n\n\t\r"\'\\#:-|>{}[],&*!%@`?~é\0\x1b\x7f\x85\xa0\u2028\ufeff😊\ud800'),
  ...['a', 'a', ': ', ' #', '---', '...', '<<', '${x}', 'null', 'yes', '007', '1.10', '.5', '__proto__'],
  '\n# end of dump\n',
];
const text = fc.array(fc.constantFrom(...PIECES), { maxLength: 8 }).map((pieces) => pieces.join(''));
const exact = fc
  .constantFrom('1.10', '1234567890123456789012', '-0', '1E5', '1e400')
  .map((d) => new ExactNumber(d));
const number = fc.double({ noNaN: true, noDefaultInfinity: true }).filter((n) => !Object.is(n, -0));
const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 3 },
    text,
    fc.oneof(exact, number, fc.boolean(), fc.constant(null)),
    fc.array(tie('json'), { maxLength: 3 }),
    fc.dictionary(text, tie('json'), { maxKeys: 3 }),
  ),
}));
const mock = fc.record({ name: text, predicate: text, body: json, response: text }, { requiredKeys: [] });

const SAMPLE = [
  { name: 'é', port: 80, response: 'req => ({ a: `${req.url}\\n"` })', body: { n: new ExactNumber('1.10') } },
  { name: 'b', port: 80, predicate: 'req => {\n  return true;\n}\n', statusCode: 201 },
];

describe.each([
  ['YAML', dumpYaml],
  ['JSON', dumpJson],
])('a %s dump', (_format, dump) => {
  test('loads as the same mocks, with the same bytes, digits and order', async () => {
    const property = fc.asyncProperty(fc.array(mock, { maxLength: 3 }), async (mocks) => {
      expect(stringifyJson(await reload(dump(mocks)))).toBe(stringifyJson(mocks));
    });
    await fc.assert(property, { seed: 23, numRuns: 500 });
  });

  test('is reported wherever it is cut', async () => {
    const whole = Buffer.from(dump(SAMPLE).trimEnd());
    for (let length = 0; length < whole.length; length++) {
      const cut = whole.subarray(0, length);
      expect((await load(cut)).problems, `cut at ${length}`).not.toEqual([]);
    }
  });

  test('keeps paths absolute unless told where it will be saved', async () => {
    const mocks = [{ responses: [{ bodyFile: resolve('/a/data/x.txt') }], body: resolve('/a/text') }];
    expect(await reload(dump(mocks))).toEqual(mocks);
    expect(await reload(dump(mocks, { relativeTo: resolve('/a/mocks') }))).toEqual([
      { responses: [{ bodyFile: '../data/x.txt' }], body: resolve('/a/text') },
    ]);
  });
});

test('scripts are dumped as block scalars', () => {
  expect(dumpYaml(SAMPLE)).toContain('    response: |-\n      req => ({ a: `${req.url}\\n"` })\n');
  expect(dumpYaml(SAMPLE)).toContain('    predicate: |\n      req => {\n        return true;\n      }\n');
});

test('a dump may be edited by hand: mocks removed, and added at its very end', async () => {
  const edited = `${dumpYaml(SAMPLE).replace(/ {2}- name: é[^]*?(?= {2}- name)/, '')}  - name: c\n`;
  expect((await reload(edited.replaceAll('\n', '\r\n'))).map(({ name }) => name)).toEqual(['b', 'c']);
});
