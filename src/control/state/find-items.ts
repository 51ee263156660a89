import { isRecord, stringifyJson } from '../../json/json.js';

/** The likeliest first. */
const ID_KEYS = [/^_?(?:id|uuid|key)$/i, /(?:Id|ID|_id)$/, /^name$/];

const idOf = (item: unknown, key: string): string | undefined =>
  isRecord(item) && Object.hasOwn(item, key) ? stringifyJson(item[key]) : undefined;

/** The member that tells the items of a list apart, if they have one. */
export function idKeyOf(items: readonly unknown[]): string | undefined {
  const keys = isRecord(items[0]) ? Object.keys(items[0]) : [];
  return ID_KEYS.flatMap((pattern) => keys.find((key) => pattern.test(key)) ?? []).find(
    (key) => uniquePlaces(items.map((item) => idOf(item, key))).size === items.length,
  );
}

/**
 * Where the items of `before` are in `after`, as index → index in the order of `before`. An item is known by its
 * id, or else by its value. With `byPlace`, one that is not found is taken to have changed where it stood.
 */
export function findItems(
  before: readonly unknown[],
  after: readonly unknown[],
  idKey: string | undefined,
  { byPlace }: { byPlace: boolean },
): Map<number, number> {
  const identify = (item: unknown) => (idKey === undefined ? stringifyJson(item) : idOf(item, idKey));
  const [old, fresh] = [before.map(identify), after.map(identify)];
  const found = new Map<number, number>();
  const taken = new Set<number>();
  const pair = (from: number, to: number | undefined): void => {
    if (to === undefined || to >= after.length || found.has(from) || taken.has(to)) return;
    found.set(from, to);
    taken.add(to);
  };

  const shorter = Math.min(old.length, fresh.length);
  for (let at = 0; at < shorter && old[at] === fresh[at]; at++) pair(at, at);
  for (let back = 1; back <= shorter && old.at(-back) === fresh.at(-back); back++)
    pair(old.length - back, fresh.length - back);
  const places = uniquePlaces(fresh);
  for (const [identity, from] of uniquePlaces(old)) pair(from, places.get(identity));
  for (let from = 0, place = 0; byPlace && from < old.length; from++) {
    pair(from, place);
    place = (found.get(from) ?? place - 1) + 1;
  }
  return new Map([...found].sort(([a], [b]) => a - b));
}

/** The index of each text that occurs just once. */
function uniquePlaces(texts: readonly (string | undefined)[]): Map<string, number> {
  const places = new Map<string, number>();
  for (const [at, text] of texts.entries())
    if (text !== undefined) places.set(text, places.has(text) ? -1 : at);
  return new Map([...places].filter(([, at]) => at >= 0));
}
