import { mockDefinitions } from '../schema/mock-schema.js';
import type { Schema } from '../schema/schema.js';

const PREFIX = '#/definitions/';

/** The schema that a `$ref` stands for, or the schema itself. */
export function resolveSchema(schema: Schema): Schema {
  if (schema.$ref === undefined) return schema;
  const target = mockDefinitions[schema.$ref.slice(PREFIX.length)];
  if (!target) throw new Error(`the schema ${schema.$ref} is not defined`);
  return resolveSchema(target);
}
