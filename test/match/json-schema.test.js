import { describe, expect, it } from 'vitest';
import { compileJsonSchema } from '../../src/match/json-schema.js';
import { loadJsonSchemaSet } from '../../src/match/json-schema-set.js';
import { parseJson } from '../../src/json/parse-json.js';
import { memoryFiles } from '../xml/memory-files.js';

const compile = async (source, files = {}) =>
  compileJsonSchema(await loadJsonSchemaSet(memoryFiles(files), source));
const draft = (name) =>
  name.length > 2
    ? `https://json-schema.org/draft/${name}/schema`
    : `http://json-schema.org/draft-${name}/schema#`;

describe('JSON Schema', () => {
  it.each([
    [{ $schema: draft('04'), id: 'urn:test:a', minimum: 1, exclusiveMinimum: true }, '2', '1'],
    [{ $schema: draft('06'), const: 1 }, '1.0', '2'],
    [{ $schema: draft('07'), items: [{ type: 'string' }] }, '["a",1]', '[1]'],
    [{ $schema: draft('2019-09'), dependentRequired: { a: ['b'] } }, '{}', '{"a":1}'],
    [{ $schema: draft('2020-12'), prefixItems: [{}], items: false }, '[1]', '[1,2]'],
    [{ prefixItems: [{ type: 'string' }] }, '["a"]', '[1]'],
    [{ format: 'date', 'x-note': 1, nullable: true }, '"2024-02-29"', '"2023-02-29"'],
    [{ type: 'string', format: 'our-own', nullable: true }, 'null', '1'],
    [{ pattern: '^\\d\\-\\d$' }, '"1-2"', '"12"'],
    [{ pattern: '^\\p{L}+$' }, '"żółw"', '"1"'],
    [{ multipleOf: 0.01 }, '19.99', '19.995'],
    [{ required: ['toString'] }, '{"toString":1}', '{}'],
    [{ $async: true, type: 'integer' }, '1234567890123456789012', '"1"'],
    [parseJson('{"maximum":1.10}'), '1.10', '1.11'],
    [
      { properties: { enum: { $ref: '#/$defs/n' } }, $defs: { n: { type: 'null' } } },
      '{"enum":null}',
      '{"enum":1}',
    ],
    [
      { $id: 'https://a.invalid/a', items: { $ref: 'b' }, $defs: { b: { $id: 'b', type: 'null' } } },
      '[null]',
      '[1]',
    ],
  ])('%j takes %s and refuses %s', async (schema, valid, invalid) => {
    const validate = await compile(schema);
    expect(validate(valid)).toEqual([]);
    expect(validate(invalid)).not.toEqual([]);
  });

  it('gives every error with its path', async () => {
    const validate = await compile({
      required: ['id'],
      additionalProperties: false,
      properties: { tags: { items: { enum: ['a'] } } },
    });
    expect(validate('{"tags":["a","b"],"extra":1}')).toEqual([
      "/: must have required property 'id'",
      '/: must NOT have additional properties: "extra"',
      '/tags/1: must be equal to one of the allowed values: ["a"]',
    ]);
    expect(validate('{\n"a":}')).toEqual([expect.stringContaining('line 2, column 5: not valid JSON')]);
    expect(validate('')).toEqual(['the body is empty']);
  });

  it('gives only the first error of a very long body', async () => {
    const validate = await compile({ items: { type: 'string' } });
    expect(validate(JSON.stringify(Array.from({ length: 200_000 }, () => 1)))).toEqual([
      '/0: must be string',
    ]);
  });

  it('follows $ref through JSON and YAML files, whatever their $id', async () => {
    const validate = await compile('/s/order.json', {
      '/s/order.json':
        '{"$id":"https://a.invalid/order","type":"object","properties":{"to":{"$ref":"parts/a%20b.yaml#/$defs/address"}}}',
      '/s/parts/a b.yaml':
        '$id: urn:test:parts\n$defs:\n  zip: {type: string}\n  address:\n    properties:\n      zip: {$ref: "#/$defs/zip"}\n      last: {$ref: ../order.json}',
    });
    expect(validate('{"to":{"zip":"1","last":{}}}')).toEqual([]);
    expect(validate('{"to":{"zip":1,"last":2}}')).toEqual([
      '/to/zip: must be string',
      '/to/last: must be object',
    ]);
  });

  it('follows a $ref to a file whose $id is its name', async () => {
    const validate = await compile('/a.json', {
      '/a.json': '{"$id":"a.json","type":"array","items":{"$ref":"b.json"}}',
      '/b.json': '{"$id":"b.json","type":"object","properties":{"a":{"$ref":"a.json"}}}',
    });
    expect(validate('[{"a":[1]}]')).toEqual(['/0/a/0: must be object']);
  });

  it('keeps schemas with one $id apart', async () => {
    const [text, number] = [
      await compile({ $id: 'urn:test:a', type: 'string' }),
      await compile({ $id: 'urn:test:a', type: 'number' }),
    ];
    expect([text('1'), number('1')]).toEqual([['/: must be string'], []]);
  });

  it.each([
    [{ type: 'text' }, {}, 'not a valid JSON Schema: /type'],
    [{ $ref: '#/$defs/none' }, {}, '$ref "#/$defs/none" leads nowhere'],
    [{ $ref: 'https://a.invalid/b.json' }, {}, 'never fetched'],
    [{ $ref: 'b.json' }, {}, 'has no folder'],
    [{ pattern: '(' }, {}, 'does not compile'],
    ['/a.json', { '/a.json': '{"$ref":"b.json"}' }, '/a.json refers to "b.json": /b.json does not exist'],
    ['/a.json', { '/a.json': '{\n"type":}' }, '/a.json:2:8: not valid JSON'],
    ['/a.yaml', { '/a.yaml': 'type: object\rtype: array' }, '/a.yaml:2:1: not valid JSON or YAML: Map keys'],
    ['/a.xsd', { '/a.xsd': '' }, '/a.xsd: the file is empty'],
    ['/a.txt', { '/a.txt': 'plain words' }, 'neither an XSD nor a JSON Schema'],
  ])('refuses the schema %j', async (source, files, words) => {
    await expect(compile(source, files)).rejects.toThrow(words);
  });
});
