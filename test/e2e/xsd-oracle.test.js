import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { compileXsd } from '../../src/xml/xsd/compile-xsd.js';
import { restricted, schemaFor, schemaOf, v, XSD_CASES } from '../xml/xsd-cases.js';
import { TABLE } from './xsd-oracle/table.js';

const LONG = 600_000;

/** The differences that docs/validation.md lists, by type and value. Only `either` may refuse what the JDK takes. */
const KNOWN = [
  { type: /"xs:(?:date|dateTime|time)"><xs:min/, value: /^\S+(?:Z|[+-]\d\d:\d\d)$/ },
  { type: /clusive value="2024-01-01T12:00:00Z"/, value: /^2024-01-01T(?:11|13|24):00:00$/ },
  { type: /duration/, value: /^PT1\.S$/ },
  { type: /anyURI/, value: /^\s*(?:a:|\/\/|http:\/\/|http:\/\/\[::g\]\/)\s*$/ },
  { type: /decimal/, value: /^\s+[+-]\s$/, engine: 'libxmljs2' },
  { type: /Name|NMTOKEN|ID/, value: /€/, engine: 'libxml2-wasm' },
  { type: /\\[ic]/i, value: /^[ሀ𠮷]$/u, either: true },
  { type: /\\p\{(?:L|Lo|S)\}/i, value: /^[𠮷😀]$/u, either: true },
];

const twice = (type, more = '') =>
  schemaOf(`<xs:element name="v"><xs:complexType><xs:sequence><xs:element name="e" type="xs:${type}" maxOccurs="2"/>
    </xs:sequence></xs:complexType>${more}</xs:element>`);
const UNIQUE = '<xs:unique name="u"><xs:selector xpath="e"/><xs:field xpath="."/></xs:unique>';
const PAIRS =
  '<xs:sequence maxOccurs="2"><xs:any minOccurs="2" maxOccurs="2" processContents="skip"/></xs:sequence>';

/** The listed differences that the table has no place for. The JDK alone refuses each. */
const OTHER_KNOWN = [
  [schemaFor('IDREF'), 'a'],
  [twice('ID'), '<e>a</e><e>a</e>'],
  [twice('anyType'), '<e xsi:type="xs:base64Binary">!!!!</e>'],
  [twice('anyType'), '<e xsi:type="xs:double">1e</e>'],
  [schemaFor(restricted('double', { minInclusive: 0, pattern: '.+' })), 'NaN'],
  [twice('anyURI', UNIQUE), '<e>?a[]</e><e>?a[]</e>'],
  [schemaOf(`<xs:element name="v"><xs:complexType>${PAIRS}</xs:complexType></xs:element>`), '<a/>'.repeat(4)],
].map(([schema, content]) => ({ schema, documents: [v(content)] }));

const CASES = XSD_CASES.map((each) => ({ ...each, documents: [...each.valid, ...each.invalid] }));

const compile = (schema, engine) =>
  compileXsd({ entry: '/a.xsd', documents: new Map([['/a.xsd', schema]]) }, engine);

/** For each row, whether the JDK takes each of its documents. */
function askJdk(rows) {
  const texts = rows.flatMap(({ schema, documents }) => [
    `S${schema}`,
    ...documents.map((each) => `D${each}`),
  ]);
  const program = join(import.meta.dirname, 'xsd-oracle/Verdicts.java');
  const printed = execFileSync('java', ['-XX:TieredStopAtLevel=1', program], {
    input: texts.join('\0'),
    encoding: 'utf8',
  });
  expect(printed).toHaveLength(texts.length - rows.length);
  let next = 0;
  return new Map(rows.map((row) => [row, row.documents.map(() => printed[next++] === '1')]));
}

describe("the JDK's validator", () => {
  let jdk;
  beforeAll(() => {
    jdk = askJdk([...CASES, ...OTHER_KNOWN, ...TABLE]);
  }, LONG);

  it('agrees with the verdicts that the unit tests expect', () => {
    const disputed = CASES.flatMap((row) =>
      row.documents.filter((text, at) => jdk.get(row)[at] !== row.valid.includes(text)),
    );
    expect(disputed).toEqual([]);
  });

  it.each(['libxml2-wasm', 'libxmljs2'])('differs from %s where the manual says so', async (engine) => {
    for (const row of OTHER_KNOWN) {
      const validator = await compile(row.schema, engine);
      const [text] = row.documents;
      expect([text, jdk.get(row), validator.validate(text, 'document')]).toEqual([text, [false], []]);
    }
  });

  it.each(['libxml2-wasm', 'libxmljs2'])(
    'agrees with %s, but for the listed differences',
    { timeout: LONG },
    async (engine) => {
      const known = KNOWN.filter((each) => (each.engine ?? engine) === engine);
      const unseen = new Set(known);
      const differences = [];
      for (const row of TABLE) {
        const { type, schema, values, documents } = row;
        const validator = await compile(schema, engine);
        documents.forEach((text, at) => {
          const accepts = validator.validate(text, 'document').length === 0;
          if (accepts === jdk.get(row)[at]) return;
          const value = values[Math.floor((at * values.length) / documents.length)];
          const listed = known.find(
            (each) => (accepts || each.either) && each.type.test(type) && each.value.test(value),
          );
          if (listed) unseen.delete(listed);
          else differences.push(`${type} ${accepts ? 'accepts' : 'refuses'} ${JSON.stringify(value)}`);
        });
      }
      expect(differences).toEqual([]);
      expect([...unseen]).toEqual([]);
    },
  );
});
