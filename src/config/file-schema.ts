import { mockDefinitions } from '../model/schema/mock-schema.js';
import { record, ref, type Schema, text } from '../model/schema/schema.js';

export const FORMAT_VERSION = 1;

/** Top-level keys that are the user's own, such as holders of YAML anchors. */
export const OWN_KEY = /^(x-|\.)/;

export const fileFields = {
  $schema: text('Tells an editor where this schema is.'),
  version: { type: 'integer', minimum: 1, maximum: FORMAT_VERSION, description: 'The format of this file.' },
  mocks: { type: 'array', items: ref('mock'), description: 'Among equals, the first one answers.' },
  fromFiles: {
    type: 'object',
    additionalProperties: { type: 'array', items: { type: 'string', pattern: '^\\w+ \\w+ ' } },
    description: 'Kept by --save: a fingerprint of each mock that came from a mock file.',
  },
} satisfies Record<string, Schema>;

/** The JSON Schema of a whole mock file, for editors. */
export const mockFileSchema = {
  $schema: 'http://json-schema.org/draft-07/schema#',
  title: 'Mockwright mock file',
  ...record(fileFields, { required: ['mocks'] }),
  patternProperties: { [OWN_KEY.source]: { description: 'Ignored; a place for YAML anchors.' } },
  definitions: mockDefinitions,
};
