import { basename } from 'node:path';
import { type ParserOptions, validate } from '@readme/openapi-parser';
import { messageOf } from '../base/errors.js';
import { ExactNumber, isRecord } from '../json/json.js';
import type { Documents } from '../match/api-schema/documents.js';

const MOST_FLAWS = 20;

const OPTIONS: ParserOptions = {
  // The parser opens no file and no address.
  resolve: { external: false, file: false },
  validate: {
    errors: { codeFrames: false },
    // Its warnings are not shown: a start reports a repeated id, and a required name needs no schema.
    rules: {
      openapi: { 'duplicate-operation-id': 'warning' },
      swagger: { 'duplicate-operation-id': 'warning', 'unknown-required-schema-property': 'warning' },
    },
  },
};

/** Where the first file departs from the OpenAPI or Swagger specification. */
export async function specificationFlaws(documents: Documents): Promise<string[]> {
  const file = basename(documents.path);
  try {
    const result = await validate(copyForParser(documents), OPTIONS);
    if (result.valid) return [];
    const flaws = result.errors
      .slice(0, MOST_FLAWS)
      .map(({ message }) =>
        message.startsWith('/') ? `${file}#${message.replace(' must ', ': must ')}` : message,
      );
    const more = result.errors.length - flaws.length + result.additionalErrors;
    return more > 0 ? [...flaws, `and ${more} more departures from the specification`] : flaws;
  } catch (error) {
    return [`it could not be checked against the specification: ${messageOf(error)}`];
  }
}

/**
 * The parser would stop at a broken reference, and check a shared schema again at each use. So every `$ref` is
 * made to look external, which it leaves alone. Parameters are written out, since its rules compare them.
 */
function copyForParser(documents: Documents): Parameters<typeof validate>[0] {
  const { root } = documents;
  const writtenOut = (parameter: unknown): unknown => {
    const target = documents.follow(parameter);
    return Object.keys(target).length > 0 ? target : parameter;
  };
  const withParameters = (holder: unknown): unknown =>
    isRecord(holder) && Array.isArray(holder.parameters)
      ? { ...holder, parameters: holder.parameters.map(writtenOut) }
      : holder;
  const paths = mapMembers(root.paths, (item) => withParameters(mapMembers(item, withParameters)));
  // YAML reads `openapi: 3.0` as a number, on which the parser throws.
  const openapi = typeof root.openapi === 'number' ? root.openapi.toFixed(1) : root.openapi;
  const text = JSON.stringify({ ...root, openapi, paths }, (key, value: unknown) => {
    if (key === '$ref' && typeof value === 'string') return `unfollowed/${value}`;
    return value instanceof ExactNumber ? Number(value.digits) : value;
  });
  return JSON.parse(text) as Parameters<typeof validate>[0];
}

const mapMembers = (value: unknown, change: (member: unknown) => unknown): unknown =>
  isRecord(value)
    ? Object.fromEntries(Object.entries(value).map(([key, each]) => [key, change(each)]))
    : value;
