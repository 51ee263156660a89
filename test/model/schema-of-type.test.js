import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { declaredSchemas } from '../../scripts/schema-of-type.js';
import { folderWith } from '../support/folder.js';

function schemaOf(source) {
  const folder = folderWith({
    'thing.ts': source,
    'thing-schema.d.ts': "import type { Thing } from './thing.js'; export const thing: SchemaOf<Thing>;",
  });
  return JSON.parse(JSON.stringify(declaredSchemas(join(folder, 'thing-schema.d.ts')).thing));
}

const HELPERS = `
  /** In seconds. @integer @minimum 0 */
  type Age = number;
  const SIZES = ['s', ...['m', 'l']] as const;
  /** @definition pair */
  interface Pair { a: string; b?: Pair; c?: boolean }`;
const withField = (field) => schemaOf(`${HELPERS}\nexport interface Thing<Script = string> {\n${field} }`);
const closed = { type: 'object', additionalProperties: false };
const [text, flag] = [{ type: 'string' }, { type: 'boolean' }];

test.each([
  ['/** A `b`. */ x?: string', { type: 'string', description: 'A b.' }],
  ['/**\n * How\n * old.\n */ x?: Age', { type: 'integer', minimum: 0, description: 'How old. In seconds.' }],
  ['/** @minItems 1 */ x?: string | string[]', { type: ['string', 'array'], items: text, minItems: 1 }],
  ['/** @integer */ x?: number | boolean', { type: ['integer', 'boolean'] }],
  ['/** @file */ x?: Json', { 'x-file': true }],
  ['/** @unchecked */ x?: Set<string>', {}],
  ['x?: (typeof SIZES)[number]', { type: 'string', enum: ['s', 'm', 'l'] }],
  ["x?: boolean | 'a'", { enum: [true, false, 'a'] }],
  [
    "x?: 'a' | { y: string }",
    { ...closed, type: ['string', 'object'], properties: { y: text }, required: ['y'] },
  ],
  ['x?: Record<string, boolean>', { type: 'object', additionalProperties: flag }],
  ['x?: Script | (() => void)', text],
  ['x?: Pair', { $ref: '#/definitions/pair' }],
  ["x?: Pick<Pair, 'c'>", { ...closed, properties: { c: flag } }],
  ["x?: Omit<Pair, 'b'>", { ...closed, properties: { a: text, c: flag }, required: ['a'] }],
  ["x?: Partial<Pick<Pair, 'a'>> & { z?: boolean }", { ...closed, properties: { a: text, z: flag } }],
])('the schema of %j', (field, schema) => {
  expect(withField(field)).toEqual({ ...closed, properties: { x: schema } });
});

test('inherited fields come first, but for those that @before moves', () => {
  const { properties, required } = schemaOf(`${HELPERS}
    export interface Thing extends Pair { x?: string;\n/** @before b */ y?: string; z: string }`);
  expect(Object.keys(properties)).toEqual(['a', 'x', 'y', 'b', 'c', 'z']);
  expect(required).toEqual(['a', 'z']);
});

test.each([
  ['/** @minimun 1 */ x?: number', 'unknown tag @minimun'],
  ['/** @minimum one */ x?: number', '@minimum needs a number'],
  ['/** @before y */ x?: number', '@before y names no inherited field'],
  ['x?: [string, number]', 'TSTupleType has no JSON Schema'],
  ['x?: Date', 'Date is neither declared here nor imported'],
  ['x?: { a: string } | { b: string }', 'each alternative needs a JSON type of its own'],
  ['x?: string | Pair', 'each alternative needs a JSON type of its own'],
  ["x?: Pick<Pair, 'd'>", 'there is no field d'],
])('%j stops the build at its line', (field, message) => {
  expect(() => withField(field)).toThrow(`thing.ts:8: ${message}`);
});

test.each(['mock-file', 'contract-file'])('every field of the published %s schema is described', (name) => {
  const bare = [];
  JSON.parse(readFileSync(`schemas/${name}.schema.json`, 'utf8'), (key, value) => {
    if (key === 'properties') bare.push(...Object.keys(value).filter((field) => !value[field].description));
    return value;
  });
  expect(bare).toEqual([]);
});
