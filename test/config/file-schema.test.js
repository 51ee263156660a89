import { readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { mockFileSchema } from '../../src/config/file-schema.js';

const published = JSON.parse(readFileSync('schemas/mock-file.schema.json', 'utf8'));

test('the published schema is current (if not, run node scripts/write-schema.js)', () => {
  expect(published).toEqual(mockFileSchema);
});

test('the published schema is sound JSON Schema that tells a good file from a bad one', () => {
  const validate = new Ajv({ strict: false }).compile(published);
  expect(validate({ version: 1, 'x-shared': {}, mocks: [{ path: '/a', body: { ok: true } }] })).toBe(true);
  expect(validate({ mocks: [{ pth: '/a' }] })).toBe(false);
});

test('the manual names every field of a mock', () => {
  const manual = readFileSync('docs/configuration.md', 'utf8');
  const fields = Object.keys(mockFileSchema.definitions.mock.properties);
  expect(fields.filter((field) => !manual.includes(`\`${field}\``))).toEqual([]);
});
