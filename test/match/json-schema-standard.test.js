import { describe, expect, it } from 'vitest';
import { compileJsonSchema } from '../../src/match/json-schema.js';
import { loadJsonSchemaSet } from '../../src/match/json-schema-set.js';
import { parseJson } from '../../src/json/parse-json.js';
import { serve } from '../support/server.js';
import { memoryFiles } from '../xml/memory-files.js';

const compile = async (source, files = {}) =>
  compileJsonSchema(await loadJsonSchemaSet(memoryFiles(files), source));
const DRAFT_7 = { $schema: 'http://json-schema.org/draft-07/schema#' };
const DRAFT_2020 = { $schema: 'https://json-schema.org/draft/2020-12/schema' };
const definitions = { text: { type: 'string' } };
const TEXT = { $ref: '#/definitions/text' };

describe('JSON Schema, where ajv departs from the standard', () => {
  it.each([
    [{ multipleOf: 0.01 }, '123456789.07', '123456789.071'],
    [{ multipleOf: 10000000 }, '2e7', '10000001'],
    [{ items: { multipleOf: 0.01 } }, '[12345678901234567890.01]', '[12345678901234567890.001]'],
    [{ multipleOf: 0.125 }, '1e999999999', '1e-999999999'],
    [{ additionalProperties: { exclusiveMinimum: 1 } }, '{"a/~":1.00000000000000000001}', '{"a/~":1.0}'],
    [parseJson('{"maximum":9223372036854775807}'), '9223372036854775807', '9223372036854775808'],
    [parseJson('{"enum":[[9007199254740993]]}'), '[9007199254740993.0]', '[9007199254740992]'],
    [{ uniqueItems: true }, '[9007199254740992,9007199254740993]', '[{"a":1,"b":0},{"b":-0,"a":1.0}]'],
    [{ const: { valueOf: 1 } }, '{"valueOf":1}', '{"valueOf":2}'],
    [{ pattern: String.raw`^[\p{L}\' ]+$` }, '"Ab"', '"p{L}"'],
    [{ pattern: String.raw`^[\w-.]\_.\s$` }, '"-_😀\u00a0"', '"a_ab "'],
    [{ pattern: String.raw`(?i)\A[a-z&&[^b]]\p{Digit}\z` }, '"A1"', '"B1"'],
    [
      { patternProperties: { [String.raw`^\p{Lu}\-`]: {} }, additionalProperties: false },
      '{"Ż-":1}',
      '{"ż-":1}',
    ],
    [{ definitions, nullable: true, ...TEXT }, 'null', '1'],
    [{ definitions, nullable: true, type: 'string', allOf: [TEXT] }, 'null', '1'],
    [{ definitions, nullable: true, oneOf: [TEXT] }, 'null', '1'],
    [{ nullable: true, type: 'string', enum: ['a'] }, 'null', '"b"'],
    [{ ...DRAFT_7, definitions, items: { nullable: true, ...TEXT } }, '[null]', '[1]'],
    [
      { nullable: true, allOf: [{ properties: { a: {} } }], unevaluatedProperties: false },
      '{"a":1}',
      '{"b":1}',
    ],
    [
      { $defs: { a: { nullable: true, allOf: [{ type: 'string' }] } }, $ref: '#/$defs/a/allOf/0' },
      '"a"',
      'null',
    ],
    [{ properties: { nullable: { type: 'boolean' } } }, '{"nullable":true}', '{"nullable":1}'],
    [{ dependentRequired: { nullable: ['a'] } }, '{"nullable":1,"a":1}', '{"nullable":1}'],
    [{ ...DRAFT_7, definitions, items: { ...TEXT, type: 'integer', maxLength: 1 } }, '["ab"]', '[1]'],
    [{ ...DRAFT_7, $ref: '#/properties/a', properties: { a: { type: 'string' } } }, '"a"', '{}'],
    [{ definitions, ...TEXT, maxLength: 1 }, '"a"', '"ab"'],
    [{ format: 'url' }, '"http://localhost:8080/cb"', '"localhost:8080"'],
    [{ format: 'url' }, '"https://[::1]/a?b"', '"http://a b"'],
    [{ format: 'email' }, '"root@localhost"', '"a..b@localhost"'],
    [{ format: 'email' }, String.raw`"\"a b\"@[127.0.0.1]"`, '"a@[127.0.0.300]"'],
    [{ format: 'uri' }, '"magnet:?xt=a"', '"?xt=a"'],
    [{ format: 'uri-template' }, '"/{user.id}"', '"/{user"'],
    [{ format: 'byte' }, '"AAEC/w=="', String.raw`"!\n"`],
    [{ ...DRAFT_2020, $anchor: 'list', type: 'array', items: { $ref: '#list' } }, '[[]]', '[1]'],
    [
      { ...DRAFT_2020, items: { $dynamicRef: '#a' }, $defs: { a: { $dynamicAnchor: 'a', type: 'string' } } },
      '["a"]',
      '[1]',
    ],
    [{ if: { properties: { a: {} } }, unevaluatedProperties: false }, '{"a":1}', '{"b":1}'],
  ])('%j takes %s and refuses %s', async (schema, valid, invalid) => {
    const validate = await compile(schema);
    expect(validate(valid)).toEqual([]);
    expect(validate(invalid)).not.toEqual([]);
  });

  it('takes megabytes of base64', async () => {
    expect((await compile({ format: 'byte' }))(`"${'AAEC'.repeat(2_400_000)}"`)).toEqual([]);
  });

  it('keeps the digits of a whole number in a YAML file', async () => {
    const validate = await compile('/id.yaml', { '/id.yaml': 'const: 9007199254740993' });
    expect(validate('9007199254740993')).toEqual([]);
    expect(validate('9007199254740992')).toEqual(['/: must be equal to constant: 9007199254740993']);
  });

  it('reports only the real faults of a request', async () => {
    const properties = { price: { multipleOf: 0.01 }, note: { nullable: true, ...TEXT } };
    const server = await serve({ schema: { definitions, properties }, body: 'ok' });
    expect((await server.call('/', { json: { price: 123456789.07, note: null } })).text).toBe('ok');
    const { text } = await server.call('/', { json: { price: 0.001, note: 1 } });
    expect([...new Set(text.match(/\/\w+: must[\w .]+/g))]).toEqual([
      '/price: must be multiple of 0.01',
      '/note: must be string',
    ]);
  });
});
