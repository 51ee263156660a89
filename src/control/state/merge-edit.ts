import { isDeepStrictEqual } from 'node:util';
import { type FieldPath, formatField, Refusal } from '../../base/errors.js';
import { isRecord } from '../../json/json.js';
import { findItems, idKeyOf } from './find-items.js';

/**
 * Makes in `current` the changes that lead from `before` to `after`, and keeps whatever else has changed since
 * `before` was read. Where both have changed one value, the edit wins. Undefined stands for an absent value.
 * @throws Refusal when an edited list item is no longer there.
 */
export function mergeEdit(before: unknown, after: unknown, current: unknown, path: FieldPath = []): unknown {
  if (isDeepStrictEqual(before, after)) return current;
  if (isRecord(after) && (before === undefined || isRecord(before)))
    return mergeMembers(before ?? {}, after, isRecord(current) ? current : {}, path);
  if (Array.isArray(before) && Array.isArray(after))
    return mergeItems(before, after, Array.isArray(current) ? current : [], path);
  return after;
}

function mergeMembers(before: object, after: object, current: object, path: FieldPath): object {
  const old = new Map<string, unknown>(Object.entries(before));
  const edited = new Map<string, unknown>(Object.entries(after));
  const members = new Map<string, unknown>(Object.entries(current));
  for (const key of new Set([...old.keys(), ...edited.keys()])) {
    const value = mergeEdit(old.get(key), edited.get(key), members.get(key), [...path, key]);
    if (value === undefined) members.delete(key);
    else members.set(key, value);
  }
  return Object.fromEntries(members);
}

function mergeItems(before: unknown[], after: unknown[], current: unknown[], path: FieldPath): unknown[] {
  const idKey = idKeyOf(before);
  // A user may correct an id, whereas a script's item with another id is another item.
  const inAfter = findItems(before, after, idKey, { byPlace: true });
  const inCurrent = findItems(before, current, idKey, { byPlace: idKey === undefined });
  const origins = new Map([...inAfter].map(([from, to]) => [to, from]));

  // The edited list, cut into runs that each end with an item which is still there.
  const runs: { place: number; items: unknown[] }[] = [];
  let added: unknown[] = [];
  for (const [at, item] of after.entries()) {
    const origin = origins.get(at);
    const place = origin === undefined ? undefined : inCurrent.get(origin);
    if (origin === undefined) added.push(item);
    else if (place !== undefined) {
      runs.push({ place, items: [...added, mergeEdit(before[origin], item, current[place], [...path, at])] });
      added = [];
    } else if (!isDeepStrictEqual(before[origin], item)) {
      const message = 'was removed after you read the state; undo your change to it, or read the state again';
      throw new Refusal('conflict', [{ field: formatField([...path, at]), message }]);
    }
  }
  const isReordered = [...origins.keys()].some((to, at, all) => to < (all[at - 1] ?? -1));
  if (!isReordered) runs.sort((a, b) => a.place - b.place);

  const known = new Set(inCurrent.values());
  const kept = new Set(runs.map(({ place }) => place));
  let next = 0;
  const merged = current.flatMap((item, place) =>
    kept.has(place) ? (runs[next++]?.items ?? []) : known.has(place) ? [] : [item],
  );
  return [...merged, ...added];
}
