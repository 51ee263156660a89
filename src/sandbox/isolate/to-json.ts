// JSON.stringify turns a Map into {} and NaN into null without a word. These say so, and name the place.
import { ScriptFault, ScriptReply } from './reply.js';
import { xmlNumber } from './xml-tag.js';

export type Warn = (message: string) => void;

/** Says how a value is changed, if that is worth a warning. `json` is what its `toJSON` gave. */
type ChangeOf = (value: unknown, json: unknown, inList: boolean) => string | undefined;

interface ResponseJson {
  text: string | undefined;
  /** Only where the data holds Infinity or NaN, for which XML has words. */
  jsonForXml: string | undefined;
}

const DEEPEST_PLAIN_DATA = 100;
const BOXED = ['String', 'Number', 'Boolean'];
const REMEDIES: Record<string, string> = {
  Map: 'use a plain object, or Object.fromEntries(map)',
  Promise: 'await it first',
  Error: 'use its message',
  RegExp: 'use its source',
  ArrayBuffer: 'use a Uint8Array',
};

/** The JSON of a response, or of the part of one that `name` names. Dates and the like have their usual form. */
export function responseJson(data: unknown, name: string, warn: Warn, isSoap: () => boolean): ResponseJson {
  let hasNonFinite = false;
  const text = toJson(
    data,
    () => name,
    warn,
    (value, json) => {
      if (value instanceof Date && json === null) return 'is sent as null';
      if (typeof json === 'number' && !Number.isFinite(json)) {
        hasNonFinite = true;
        return isSoap() ? undefined : 'is sent as null';
      }
      if (typeof json === 'function' || typeof json === 'symbol') return 'is not sent';
      if (json instanceof Error) return 'is sent without its message';
      const isHollow = isInstance(json) && !BOXED.includes(tagOf(json)) && Object.keys(json).length === 0;
      return isHollow ? 'is sent as {}; give it a toJSON method' : undefined;
    },
  );
  return { text, jsonForXml: hasNonFinite ? JSON.stringify(data, spellNonFinite) : undefined };
}

const spellNonFinite = (_: string, value: unknown): unknown =>
  typeof value === 'number' && !Number.isFinite(value) ? xmlNumber(value) : value;

/** The JSON of a value in `state`, where anything that the next call would not get back as it is counts as changed. */
export function stateJson(
  data: unknown,
  place: () => string,
  isItem: boolean,
  warn: Warn,
): string | undefined {
  return toJson(data, place, warn, (value, json, isInList) => {
    const inList = isInList || (isItem && value === data);
    const later = (form: string): string => `later calls get as ${form}; state holds only JSON data`;
    if (typeof json === 'number' && !Number.isFinite(json)) return later('null');
    if (typeof json === 'symbol' || (json === undefined && inList))
      return later(inList ? 'null' : 'undefined');
    if (json === value && !isInstance(value)) return undefined;
    return later(typeof json === 'object' ? (json ? 'plain data' : 'null') : `a ${typeof json}`);
  });
}

function toJson(data: unknown, nameOf: () => string, warn: Warn, changeOf: ChangeOf): string | undefined {
  // A replacer makes JSON.stringify several times slower.
  if (isPlainData(data, 0)) return JSON.stringify(data);
  const name = nameOf();
  const places = new Map<unknown, string>();
  return JSON.stringify(data, function (this: Record<string, unknown>, key, json: unknown) {
    const parent = places.get(this);
    const inList = Array.isArray(this);
    const place = parent === undefined ? name : parent + stepTo(key, inList);
    if (losesContent(json) || (name.startsWith('state') && typeof json === 'function')) {
      const remedy = REMEDIES[tagOf(json)] ?? 'use a plain object or array';
      throw new TypeError(`${place} is ${kindOf(json)}, and only JSON data fits there; ${remedy}`);
    }
    const change = changeOf(this[key], json, inList);
    if (change) warn(`${place} is ${kindOf(this[key])}, which ${change}`);
    if (typeof json === 'object') places.set(json, place);
    return json;
  });
}

function isPlainData(value: unknown, depth: number): boolean {
  if (typeof value === 'string' || typeof value === 'boolean' || value === null) return true;
  if (typeof value !== 'object') return Number.isFinite(value);
  if (depth > DEEPEST_PLAIN_DATA) return false;
  if (Array.isArray(value)) {
    for (let at = 0; at < value.length; at++) if (!isPlainData(value[at], depth + 1)) return false;
    return true;
  }
  if (isInstance(value)) return false;
  for (const key in value as object) {
    const item = (value as Record<string, unknown>)[key];
    if (item !== undefined && !isPlainData(item, depth + 1)) return false;
  }
  return true;
}

/** An object other than a plain one or an array. */
function isInstance(value: unknown): value is object {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype !== Object.prototype && prototype !== null;
}

/** Built-in objects keep their content in slots that JSON does not see. */
function losesContent(value: unknown): boolean {
  if (!isInstance(value)) return false;
  if (value instanceof ScriptReply || value instanceof ScriptFault) return true;
  if (value instanceof Map || value instanceof Set || ArrayBuffer.isView(value)) return true;
  const tag = tagOf(value);
  return tag !== 'Object' && !BOXED.includes(tag) && Object.keys(value).length === 0;
}

const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice('[object '.length, -1);

export function stepTo(key: string, inList: boolean): string {
  if (inList) return `[${key}]`;
  return /^[A-Za-z_$][\w$]*$/.test(key) ? `.${key}` : `['${key}']`;
}

/** "a Map", "an Account", "NaN" */
export function kindOf(value: unknown): string {
  if (value === undefined || typeof value === 'number') return String(value);
  if (typeof value !== 'object') return `a ${typeof value}`;
  if (value instanceof ScriptReply) return 'a reply(…)';
  if (value instanceof ScriptFault) return 'a fault(…)';
  if (value instanceof Date && Number.isNaN(value.getTime())) return 'an invalid Date';
  const tag = tagOf(value);
  const name = tag === 'Object' ? (isInstance(value) && value.constructor?.name) || 'object' : tag;
  return `${/^([aeio]|Xml)/i.test(name) ? 'an' : 'a'} ${name}`;
}
