import type { Format } from '../../config/format.js';
import { hasAny, hasObject, isNativeList, listItems } from '../reading/detect.js';
import { readEntryFile } from '../reading/read-entries.js';

const isBare = (item: object): boolean =>
  hasAny(item, 'key') && Object.keys(item).every((key) => /^(key|priority|delay|dealy)$/i.test(key));

export const gozzmockFormat: Format = {
  name: 'gozzmock',
  detects(source) {
    const items = listItems(source);
    return (
      !isNativeList(items, /^(name|description|priority|delay|response)$/) &&
      items.some((item) => hasObject(item, 'request', 'response', 'forward') || isBare(item))
    );
  },
  read: async (source) => readEntryFile(source, (await import('./translate-entry.js')).entryFormat),
};
