import { isRecord, type JsonObject } from '../../json/json.js';
import { mockDefinitions } from '../../model/schema/mock-schema.js';
import { valueOf } from '../reading/fields.js';
import type { FileReader, SourceFile } from '../../config/source-file.js';
import { type EntryFormat, readEntryFile } from '../reading/read-entries.js';

const NATIVE_KEYS = new Set(Object.keys(mockDefinitions.mock?.properties ?? {}));

const has = (item: JsonObject, ...keys: string[]): boolean =>
  keys.some((key) => valueOf(item, key) !== undefined);
const hasObject = (item: JsonObject, ...keys: string[]): boolean =>
  keys.some((key) => isRecord(valueOf(item, key)));

/** Whether an item has a native key other than these, which tells a native list with a slip from a foreign one. */
const isNative = (items: JsonObject[], shared: RegExp): boolean =>
  items.some((item) => Object.keys(item).some((key) => NATIVE_KEYS.has(key) && !shared.test(key)));

function listItems(source: SourceFile, orOne = false): JsonObject[] {
  return source
    .documents()
    .flatMap(({ value }) => (Array.isArray(value) ? value : orOne ? [value] : []))
    .filter((item): item is JsonObject => isRecord(item));
}

function listReader(
  format: string,
  detects: FileReader['detects'],
  load: () => Promise<{ format: EntryFormat }>,
): FileReader {
  return { format, detects, read: async (source) => readEntryFile(source, (await load()).format) };
}

export const mockServerReader = listReader(
  'MockServer',
  (source) =>
    listItems(source, true).some((item) =>
      Object.keys(item).some((key) => /^http(Request$|Response|Forward|Override|Error)/i.test(key)),
    ),
  () => import('../mockserver/translate-entry.js'),
);

export const whenthengoReader = listReader(
  'whenthengo',
  (source) => listItems(source).some((item) => hasObject(item, 'when', 'then')),
  () => import('../whenthengo/translate-entry.js'),
);

export const gozzmockReader = listReader(
  'gozzmock',
  (source) => {
    const items = listItems(source);
    const isBare = (item: JsonObject): boolean =>
      has(item, 'key') && Object.keys(item).every((key) => /^(key|priority|delay|dealy)$/i.test(key));
    return (
      !isNative(items, /^(name|description|priority|delay|response)$/) &&
      items.some((item) => hasObject(item, 'request', 'response', 'forward') || isBare(item))
    );
  },
  () => import('../gozzmock/translate-entry.js'),
);

const isAndboson = (source: SourceFile, tells: (item: JsonObject) => boolean): boolean => {
  const items = listItems(source);
  return !isNative(items, /^(name|description|method|path|headers)$/) && items.some(tells);
};

/** What only andboson would understand: a regular expression as the path, `*` as the method, or Go's spelling. */
const isOnlyAndboson = (item: JsonObject): boolean =>
  (typeof item.path === 'string' && /^\^|\$$|\\[dws.]|\.\+|\/\.\*|\][*+]/.test(item.path)) ||
  item.method === '*' ||
  (Object.hasOwn(item, 'Method') && Object.hasOwn(item, 'Path'));

/** Any other list that has only `method`, `path` and `headers` is just as much a native one, and is read as that. */
export const andbosonReader = listReader(
  'andboson mock-server',
  (source) =>
    isAndboson(
      source,
      (item) =>
        typeof valueOf(item, 'mock') === 'string' ||
        (isOnlyAndboson(item) && Object.keys(item).every((key) => /^(id|method|path|headers)$/i.test(key))) ||
        (has(item, 'status', 'request', 'mock') &&
          (has(item, 'method', 'path') ||
            Object.keys(item).every((key) => /^(status|request|headers)$/i.test(key)))),
    ),
  () => import('../andboson/translate-entry.js'),
);

/** For `--compat andboson`, which settles that doubt. */
export const preferredAndbosonReader: FileReader = {
  ...andbosonReader,
  detects: (source) => isAndboson(source, (item) => has(item, 'method', 'path', 'headers')),
};
