import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { expect, test } from 'vitest';
import { apiWith, gives, INTEGER, object, ref, serveApi, STRING } from './api-files.js';

const list = (items, more) => ({ type: 'array', items, ...more });
const closed = { additionalProperties: false };

/** Plain JSON Schema 2020-12, so that ajv can judge each as it is written. */
const SCHEMAS = {
  formats: object(
    Object.fromEntries(
      'date date-time time duration email hostname ipv4 ipv6 uri uri-reference uuid byte json-pointer regex'
        .split(' ')
        .map((format) => [format, { ...STRING, format }]),
    ),
    ['date', 'date-time', 'time', 'duration', 'email', 'hostname', 'ipv4', 'ipv6', 'uri', 'uuid', 'byte'],
  ),
  pattern: { ...STRING, pattern: '^(?:\\+|00)[1-9]\\d{7,14}$' },
  longPattern: { ...STRING, pattern: '^[a-f0-9]+$', minLength: 40, maxLength: 40 },
  unanchored: { ...STRING, pattern: '\\bv\\d', minLength: 6 },
  password: { ...STRING, pattern: '^(?=.*[a-z])(?=.*[A-Z])(?=.*\\d).{8,}$' },
  shortEmail: { ...STRING, format: 'email', maxLength: 10 },
  range: { ...INTEGER, exclusiveMinimum: 100, maximum: 107, multipleOf: 7 },
  fraction: { type: 'number', exclusiveMinimum: 0, exclusiveMaximum: 0.1 },
  negative: { ...INTEGER, maximum: -5 },
  merged: {
    allOf: [object({ a: { ...INTEGER, minimum: 500 } }, ['a']), object({ a: { multipleOf: 9 } }, ['b'])],
  },
  closedPart: { allOf: [object({ a: STRING }, ['a'], closed), object({ b: STRING })] },
  unique: list({ ...INTEGER, example: 1 }, { minItems: 5, uniqueItems: true }),
  uniqueChoices: list({ enum: ['a', 'b', 'c'] }, { minItems: 3, uniqueItems: true }),
  tuple: { type: 'array', prefixItems: [STRING, INTEGER], items: false, minItems: 2 },
  contains: list(INTEGER, { contains: { const: 3 } }),
  wrongExample: { ...INTEGER, example: 'five', default: 1, minimum: 2 },
  counted: {
    type: 'object',
    minProperties: 3,
    additionalProperties: INTEGER,
    propertyNames: { pattern: '^[A-Z]{2}$' },
  },
  fewProperties: object({ a: STRING, b: STRING, c: STRING }, ['c'], { maxProperties: 1 }),
  patterned: { type: 'object', patternProperties: { '^x-\\d$': INTEGER }, minProperties: 1, ...closed },
  eitherKey: object({ a: STRING, b: STRING, c: STRING }, [], {
    oneOf: ['a', 'b', 'c'].map((key) => ({ required: [key] })),
  }),
  overlapping: { oneOf: [object({ a: STRING }), object({ b: STRING })] },
  numbers: { oneOf: [INTEGER, { type: 'number' }] },
  negated: object({ a: STRING, b: STRING }, [], { not: { required: ['b'] } }),
  conditional: JSON.parse(
    '{"type":"object","properties":{"kind":{"const":"a"}},"if":{"required":["kind"]},"then":{"required":["more"]},"required":["kind"]}',
  ),
  dependent: object({ a: STRING }, ['a'], { dependentRequired: { a: ['b'] } }),
  unevaluated: { allOf: [ref('Tree')], properties: { more: STRING }, unevaluatedProperties: false },
  Tree: object({ name: STRING, parent: ref('Tree'), children: list(ref('Tree')) }, ['name', 'children']),
  Chain: object({ next: { anyOf: [ref('Chain'), { type: 'null' }] } }, ['next']),
  Sum: { oneOf: [object({ left: ref('Sum'), right: ref('Sum') }, ['left', 'right']), INTEGER] },
  ...Object.fromEntries(
    Array.from({ length: 12 }, (_, n) => [
      `Web${n}`,
      object(
        Object.fromEntries(Array.from({ length: 12 }, (_, other) => [`to${other}`, ref(`Web${other}`)])),
      ),
    ]),
  ),
};

const pathsFor = (schemas) =>
  Object.fromEntries(Object.keys(schemas).map((name) => [`/${name}`, { get: gives(ref(name)) }]));

test('every sample fits its schema, is small, and is the same on another server', async () => {
  const api = apiWith(pathsFor(SCHEMAS), SCHEMAS, { openapi: '3.1.0' });
  const [server, another] = await Promise.all([serveApi(api), serveApi(api)]);
  const ajv = addFormats(new Ajv2020({ strict: false })).addSchema({ components: api.components }, 'api');
  const names = Object.keys(SCHEMAS).filter((name) => !/^Web[1-9]/.test(name));
  const texts = {};
  for (const name of names) {
    const { status, text, json } = await server.call(`/${name}`);
    ajv.validate(`api${ref(name).$ref}`, json);
    expect({ name, status, text: ajv.errors && text, errors: ajv.errors }).toEqual({
      name,
      status: 200,
      text: null,
      errors: null,
    });
    expect(text.length).toBeLessThan(30_000);
    texts[name] = text;
  }
  for (const name of names.toReversed()) expect((await another.call(`/${name}`)).text).toBe(texts[name]);
  expect(JSON.parse(texts.Tree).parent).toEqual({ name: 'Alex Morgan', children: [] });
});

test('samples follow what only OpenAPI has', async () => {
  const schemas = {
    Pet: object({ kind: STRING }, ['kind'], {
      discriminator: { propertyName: 'kind', mapping: { cat: ref('Cat').$ref } },
    }),
    Cat: { allOf: [ref('Pet'), object({ lives: { ...INTEGER, example: 9 } })] },
    Dog: { allOf: [ref('Pet'), object({ barks: { type: 'boolean' } })] },
    Shape: { oneOf: [ref('Circle')], discriminator: { propertyName: 'is' } },
    Circle: { allOf: [ref('Shape'), object({ is: STRING })] },
    User: object({ id: { ...INTEGER, readOnly: true }, password: { ...STRING, writeOnly: true } }, [
      'id',
      'password',
    ]),
    Above: { ...INTEGER, minimum: 5000, exclusiveMinimum: true, maximum: 5001 },
    Slow: { ...STRING, pattern: '^([a-z]*)*$', examples: [`${'a'.repeat(60)}!`, 'abc'] },
    Loop: object({ next: { allOf: [ref('Loop')], nullable: true } }, ['next']),
    Page: object({
      status: { enum: ['failed', 'ok'] },
      hasMore: { type: 'boolean' },
      nextCursor: STRING,
      error: STRING,
    }),
  };
  const server = await serveApi(apiWith(pathsFor(schemas), schemas));
  const samples = {};
  for (const name of Object.keys(schemas)) samples[name] = (await server.call(`/${name}`)).json;
  expect(JSON.stringify(samples.Loop)).toMatch(/^(\{"next":)+null\}+$/);
  expect({ ...samples, Loop: undefined }).toEqual({
    Pet: { kind: 'cat', lives: 9 },
    Cat: { kind: 'cat', lives: 9 },
    Dog: { kind: 'Dog', barks: true },
    Shape: { is: 'Circle' },
    Circle: { is: 'Circle' },
    User: { id: 1001 },
    Above: 5001,
    Slow: 'abc',
    Page: { status: 'ok', hasMore: false },
  });
});
