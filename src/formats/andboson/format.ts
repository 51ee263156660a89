import type { Format } from '../../config/format.js';
import type { SourceFile } from '../../config/source-file.js';
import type { JsonObject } from '../../json/json.js';
import { hasAny, isNativeList, listItems } from '../reading/detect.js';
import { valueOf } from '../reading/fields.js';
import { readEntryFile } from '../reading/read-entries.js';

const isAndboson = (source: SourceFile, tells: (item: JsonObject) => boolean): boolean => {
  const items = listItems(source);
  return !isNativeList(items, /^(name|description|method|path|headers)$/) && items.some(tells);
};

/** What only andboson would understand: a regular expression as the path, `*` as the method, or Go's spelling. */
const isOnlyAndboson = (item: JsonObject): boolean =>
  (typeof item.path === 'string' && /^\^|\$$|\\[dws.]|\.\+|\/\.\*|\][*+]/.test(item.path)) ||
  item.method === '*' ||
  (Object.hasOwn(item, 'Method') && Object.hasOwn(item, 'Path'));

/** Any other list that has only `method`, `path` and `headers` is just as much a native one, and is read as that. */
export const andbosonFormat: Format = {
  name: 'andboson mock-server',
  detects: (source) =>
    isAndboson(
      source,
      (item) =>
        typeof valueOf(item, 'mock') === 'string' ||
        (isOnlyAndboson(item) && Object.keys(item).every((key) => /^(id|method|path|headers)$/i.test(key))) ||
        (hasAny(item, 'status', 'request', 'mock') &&
          (hasAny(item, 'method', 'path') ||
            Object.keys(item).every((key) => /^(status|request|headers)$/i.test(key)))),
    ),
  read: async (source) => readEntryFile(source, (await import('./translate-entry.js')).entryFormat),
};

/** For `--compat andboson`, which settles that doubt. */
export const preferredAndbosonFormat: Format = {
  ...andbosonFormat,
  detects: (source) => isAndboson(source, (item) => hasAny(item, 'method', 'path', 'headers')),
};
