import { isRecord } from '../json/json.js';
import { mockDefinitions } from '../model/schema/mock-schema.js';
import { record, ref, type Schema, text } from '../model/schema/schema.js';

export const FORMAT_VERSION = 1;

/** Top-level keys that are the user's own, such as holders of YAML anchors. */
export const OWN_KEY = /^(x-|\.)/;

export const fileFields = {
  $schema: text('Tells an editor where this schema is.'),
  version: { type: 'integer', minimum: 1, maximum: FORMAT_VERSION, description: 'The format of this file.' },
  mocks: { type: 'array', items: ref('mock'), description: 'Among equals, the first one answers.' },
  files: {
    type: 'object',
    additionalProperties: record(
      { base64: text('The bytes.') },
      { type: ['string', 'object'], required: ['base64'] },
    ),
    description: 'Files that travel inside this one, by the path that mocks name.',
  },
  fromFiles: {
    type: 'object',
    additionalProperties: { type: 'array', items: { type: 'string', pattern: '^\\w+ \\w+ ' } },
    description: 'Kept by --save: a fingerprint of each mock that came from a mock file.',
  },
} satisfies Record<string, Schema>;

const envReference = record(
  {
    env: text('The name of an environment variable. Only files on the command line can read one.'),
    default: { type: ['string', 'number', 'boolean'], description: 'For when it is unset or empty.' },
  },
  { required: ['env'] },
);

/** The server fills references in before it checks a mock, but an editor sees them. */
function withEnvReferences(schema: unknown): unknown {
  if (!isRecord(schema)) return schema;
  const { 'x-env': takesEnv, ...rest } = schema;
  const own = Object.fromEntries(Object.entries(rest).map(([key, part]) => [key, withEnvReferences(part)]));
  return takesEnv ? { description: own.description, anyOf: [own, ref('envReference')] } : own;
}

/** The JSON Schema of a whole mock file, for editors. */
export const mockFileSchema = {
  $schema: 'http://json-schema.org/draft-07/schema#',
  title: 'Mockwright mock file',
  ...record(fileFields, { required: ['mocks'] }),
  patternProperties: { [OWN_KEY.source]: { description: 'Ignored; a place for YAML anchors.' } },
  definitions: { ...(withEnvReferences(mockDefinitions) as typeof mockDefinitions), envReference },
};
