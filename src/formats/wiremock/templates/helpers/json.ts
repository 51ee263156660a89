import type { JaywayPath } from '../../../java/jayway-path.js';
import { locate, pathOf, readPath, valueAt } from '../../../java/jayway-query.js';
import {
  compactJson,
  JACKSON,
  JSON_SMART,
  JsonList,
  JsonMap,
  prettyJson,
  readJson,
} from '../../../java/json-values.js';
import { isNull, textOf } from '../../../java/values.js';
import { assignOrGive, formatting, type Helper, type Helpers, inlineError, rememberLast } from './helper.js';

type JsonObject = Map<string, unknown>;

const documentOf = rememberLast((text) => readJson(text, JSON_SMART));

function validPath(expression: unknown): JaywayPath | undefined {
  try {
    return expression === '' ? undefined : pathOf(textOf(expression));
  } catch {
    return undefined;
  }
}

function neededJson(text: string): unknown {
  const value = readJson(text, JACKSON);
  if (value === undefined) throw new SyntaxError('its value is not JSON');
  return value;
}

const jsonPath: Helper = (value, { params: [expression], hash }) => {
  if (isNull(value) || value === '') return '';
  if (isNull(expression)) return inlineError('The JSONPath cannot be empty');
  const root = typeof value === 'string' ? documentOf(value) : value;
  if (root === undefined) return inlineError(`${textOf(value)} is not valid JSON`);
  const path = validPath(expression);
  if (!path) return inlineError(`${textOf(expression)} is not a valid JSONPath expression`);
  const found = readPath(root, path) ?? hash.default ?? '';
  return found instanceof Map ? new JsonMap(found) : found instanceof JsonList ? JsonList.from(found) : found;
};

const parseJson: Helper = (value, use) => {
  const { isBlock, isBare, params, body } = use;
  if (isNull(value)) return new Map();
  if (isBare && !isBlock) return inlineError('Missing required JSON string parameter');
  const parsed = neededJson((isBlock ? body() : textOf(value)).trim() || '{}');
  return assignOrGive(parsed, isBlock ? value : params[0], use);
};

function merge(base: JsonObject, other: JsonObject, removesNulls: boolean): void {
  for (const [key, value] of other) {
    const own = base.get(key);
    if (own instanceof Map && value instanceof Map) merge(own, value, removesNulls);
    else if (value === null && removesNulls) base.delete(key);
    else base.set(key, value);
  }
}

/** Gives the object, or else the error. */
function objectOf(text: unknown, what: string, notText: string): JsonObject | string {
  if (typeof text !== 'string') return inlineError(`${notText} must be a string`);
  const value = readJson(text, JACKSON);
  if (value instanceof Map) return value;
  return inlineError(`${what} is not ${value === undefined ? 'valid JSON' : 'a JSON object'} ('${text}')`);
}

const jsonMerge: Helper = (value, { params, hash, isBlock, body }) => {
  const base = objectOf(value, 'Base JSON', 'Base JSON parameter');
  if (typeof base === 'string') return base;
  const other = objectOf(isBlock ? body() : params[0], 'JSON to merge', 'JSON to merge');
  if (typeof other === 'string') return other;
  merge(base, other, hash.removeNulls === true);
  return compactJson(base);
};

const jsonRemove: Helper = (value, { params }) => {
  if (typeof value !== 'string') return inlineError('Input JSON must be a string');
  if (value === 'null') return value;
  if (params.length !== 1) return inlineError('A single JSONPath expression parameter must be supplied');
  const [root, path, quoted] = [readJson(value, JACKSON), validPath(params[0]), `('${textOf(params[0])}')`];
  if (root === undefined) return inlineError(`Input JSON string is not valid JSON ('${value}')`);
  if (!path) return inlineError(`JSONPath parameter is not a valid JSONPath expression ${quoted}`);
  if (path.steps.length === 0)
    return inlineError(`Delete operation cannot be applied to JSONPath expression ${quoted}`);
  if (locate(root, path.steps.slice(0, -1)).length === 0) return value;
  // From the end, so that the indexes of the others stay true.
  for (const location of locate(root, path.steps).reverse()) {
    const parent = valueAt(root, location.slice(0, -1));
    if (Array.isArray(parent)) parent.splice(Number(location.at(-1)), 1);
    else if (parent instanceof Map) parent.delete(location.at(-1));
  }
  return compactJson(root);
};

const jsonArrayAdd: Helper = (value, { params, hash, isBlock, body }) => {
  if (typeof value !== 'string') return inlineError('Base JSON must be a string');
  const [root, expression] = [readJson(value, JACKSON), hash.jsonPath];
  if (root === undefined) return inlineError(`Base JSON is not valid JSON ('${value}')`);
  const path = validPath(expression ?? '$');
  if (!path) return inlineError(`jsonPath option is not valid JSONPath expression ('${textOf(expression)}')`);
  const list = readPath(root, path);
  if (!Array.isArray(list)) {
    const where = isNull(expression) ? `'${value}'` : `root: '${value}', jsonPath: '${textOf(expression)}'`;
    return inlineError(`Target JSON is not a JSON array (${where})`);
  }
  const text = isBlock ? body() : params[0];
  if (typeof text !== 'string') return inlineError('Item-to-add JSON must be a string');
  const item = readJson(text, JACKSON);
  if (item === undefined) return inlineError(`Item-to-add JSON is not valid JSON ('${text}')`);
  list.push(...(hash.flatten === true && Array.isArray(item) ? item : [item]));
  if (typeof hash.maxItems === 'number') list.splice(0, list.length - hash.maxItems);
  return compactJson(root);
};

export const JSON_HELPERS: Helpers = {
  jsonPath,
  parseJson,
  toJson: (value) => (isNull(value) ? '' : prettyJson(value)),
  formatJson: formatting('formatJson', 'JSON', (text, isPretty) => {
    if (isPretty) return prettyJson(neededJson(text), true);
    const value = readJson(text, JACKSON);
    if (value !== undefined) return compactJson(value);
    return inlineError('There was an error parsing the json. Please make sure the json is valid');
  }),
  jsonMerge,
  jsonRemove,
  jsonArrayAdd,
};
