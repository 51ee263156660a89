import { resolveSchema } from '../model/check/resolve-schema.js';
import { isRecord, setOwn } from '../json/json.js';
import { ref, type Schema } from '../model/schema/schema.js';

/** A copy of a mock in which `change` has replaced each name of a file. */
export function mapFiles(mock: unknown, change: (file: string) => string): unknown {
  function visit(value: unknown, given: Schema | false | undefined): unknown {
    if (!given) return value;
    const { properties = {}, additionalProperties, items, 'x-file': namesFile } = resolveSchema(given);
    if (typeof value === 'string') return namesFile && !/^\s*</.test(value) ? change(value) : value;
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
