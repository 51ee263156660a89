import { resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { checkMock } from '../../../src/model/check/check-mock.js';
import { formatField } from '../../../src/base/errors.js';
import { ExactNumber } from '../../../src/json/json.js';

const base = resolve('/project/mocks');
const faults = (mock) => checkMock(mock, base).errors.map((e) => `${formatField(e.field)}: ${e.message}`);

function tidied(mock) {
  expect(faults(mock)).toEqual([]);
  return checkMock(mock, base).definition;
}

describe('tidying', () => {
  test('gives each value the type that its field wants', () => {
    const headers = { a: 1, b: new ExactNumber('1.10'), c: [true] };
    expect(tidied({ name: 7, port: '8080', cyclic: 'true', method: ['get', 'Post'], headers })).toEqual({
      name: '7',
      port: 8080,
      cyclic: true,
      method: ['GET', 'POST'],
      headers: { a: '1', b: '1.10', c: ['true'] },
    });
  });

  test('leaves free JSON alone, and takes null elsewhere as absent', () => {
    const body = { method: 'get', id: '7', price: new ExactNumber('1.10'), none: null };
    expect(tidied({ body, port: null, schema: null, path: undefined })).toStrictEqual({ body });
    expect(tidied({ body: null })).toEqual({ body: null });
  });

  test('makes files absolute, but not an inline schema', () => {
    expect(tidied({ bodyFile: '../a.txt', imports: { m: 'm.ts' }, schema: ' <xs:schema/>' })).toEqual({
      bodyFile: resolve('/project/a.txt'),
      imports: { m: resolve('/project/mocks/m.ts') },
      schema: ' <xs:schema/>',
    });
  });

  test('keeps key order and a __proto__ key, and does not touch its input', () => {
    const text = '{"path":"/","body":{"__proto__":{"x":1}},"method":"get"}';
    const input = JSON.parse(text);
    expect(JSON.stringify(tidied(input))).toBe(text.replace('get', 'GET'));
    expect(JSON.stringify(input)).toBe(text);
  });
});

describe('faults', () => {
  test('come all at once, one for each field, with a remedy', () => {
    const mock = { staus: 1, port: 70000, maxUses: '0', scenario: {}, responses: [{ statusCode: 'ok' }] };
    expect(faults({ ...mock, predicat: '', choose: 5 }).sort()).toEqual([
      expect.stringMatching(/^choose: "5" is not allowed; use one of first, /),
      'maxUses: a mock with 0 uses would never answer; use 1 or more, or leave it out for unlimited uses',
      'port: 70000 is out of range; use a number from 0 to 65535',
      'predicat: unknown key; did you mean "predicate"?',
      'responses[0].statusCode: got "ok"; write a whole number',
      'scenario.name: is required; add it',
      expect.stringMatching(/^staus: unknown key; /),
    ]);
  });

  test.each([
    [{ query: { a: 1 } }, /^query: .* as match.query$/],
    [{ json: { a: 1 } }, /^json: .* as match.json, and what is sent under body$/],
    [{ request: {} }, /^request: .* under match$/],
    [{ match: { predicate: 'req => true' } }, /^match.predicate: .* beside match/],
    [{ responses: [{ query: {} }] }, /as when.query$/],
    [{ responses: [{ match: {} }] }, /conditions under when/],
    [{ response: { status: 201 } }, /^response: is a script, .* statusCode, headers and body/],
  ])('say where the content of %j belongs', (mock, fault) => {
    expect(faults(mock)).toEqual([expect.stringMatching(fault)]);
  });

  test.each([null, 'text', [], new ExactNumber('1.0')])('%j is not a mock', (value) => {
    expect(faults(value)).toEqual([expect.stringContaining('write a map of fields')]);
  });

  test.each(['__proto__', 'constructor'])('%s is an unknown key like any other', (key) => {
    expect(faults(JSON.parse(`{"${key}":{"port":1}}`))).toEqual([expect.stringContaining('unknown key')]);
  });

  test('a body that holds itself or is not data is refused', () => {
    const body = {};
    body.self = body;
    expect(faults({ body })).toEqual([expect.stringMatching(/^body: .*holds itself/)]);
    expect(faults({ body: { a: NaN } })).toEqual([expect.stringMatching(/^body.a: is not JSON data/)]);
  });
});
