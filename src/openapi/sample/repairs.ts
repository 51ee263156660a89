import { isRecord } from '../../json/json.js';
import { keywordOf, propertiesOf, requiredOf, type Schema } from '../../match/api-schema/schema.js';

export type Fits = (schema: Schema, value: unknown) => boolean;

const MOST_TRIED = 24;

const without = (value: Record<string, unknown>, isDropped: (key: string) => boolean): unknown =>
  Object.fromEntries(Object.entries(value).filter(([key]) => !isDropped(key)));

/** The value, and then the same with fewer optional properties, since those are what `oneOf` and `not` usually mind. */
export function* withLess(value: unknown, schema: Schema, rivals: readonly Schema[]): Generator {
  yield value;
  if (!isRecord(value)) return;
  const required = requiredOf(schema);
  const optional = Object.keys(value).filter((key) => !required.has(key));
  const telling = new Set(rivals.flatMap((rival) => [...requiredOf(rival)]));
  if (optional.length === 0) return;
  yield without(value, (key) => telling.has(key) && !required.has(key));
  for (const dropped of optional.slice(0, MOST_TRIED)) yield without(value, (key) => key === dropped);
  yield without(value, (key) => !required.has(key));
}

/**
 * Alternatives that require nothing fit each other's objects, which `oneOf` forbids. The last resort is a property
 * that only the rival declares, with a value that it refuses.
 */
export function unfitFor(rival: Schema, value: unknown, own: Schema, fits: Fits): unknown {
  if (!fits(rival, value)) return value;
  if (Array.isArray(value)) {
    const [rivalItem, ownItem] = [keywordOf(rival, 'items'), keywordOf(own, 'items')];
    return rivalItem && ownItem ? value.map((item) => unfitFor(rivalItem, item, ownItem, fits)) : value;
  }
  if (!isRecord(value)) return value;
  const theirs = [...propertiesOf(rival)].filter(([name]) => !propertiesOf(own).has(name));
  for (const wrong of [null, false, '']) {
    const [name] = theirs.find(([, schema]) => !fits(schema, wrong)) ?? [];
    if (name !== undefined) return { ...value, [name]: wrong };
  }
  for (const [name, schema] of propertiesOf(rival)) {
    const ours = propertiesOf(own).get(name);
    if (!ours || !Object.hasOwn(value, name)) continue;
    const changed = unfitFor(schema, value[name], ours, fits);
    const other = [changed, ...(keywordOf(ours, 'enum') ?? [])].find((each) => !fits(schema, each));
    if (other !== undefined) return { ...value, [name]: other };
  }
  return value;
}
