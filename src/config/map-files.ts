import { resolveSchema } from '../model/check/resolve-schema.js';
import { isRecord, setOwn } from '../json/json.js';
import { mapNamedFile } from '../model/named-file.js';
import { ref, type Schema } from '../model/schema/schema.js';

/** A copy of a mock in which `change` has replaced each name of a file. */
export function mapFiles(mock: unknown, change: (file: string) => string): unknown {
  function visit(value: unknown, given: Schema | false | undefined): unknown {
    if (!given) return value;
    const schema = resolveSchema(given);
    const { properties = {}, additionalProperties, items } = schema;
    if (typeof value === 'string') return mapNamedFile(value, schema, change);
    if (Array.isArray(value)) return value.map((item) => visit(item, items));
    if (!isRecord(value)) return value;
    const copy: Record<string, unknown> = {};
    for (const [key, item] of Object.entries(value)) {
      setOwn(copy, key, visit(item, Object.hasOwn(properties, key) ? properties[key] : additionalProperties));
    }
    return copy;
  }
  return visit(mock, ref('mock'));
}
