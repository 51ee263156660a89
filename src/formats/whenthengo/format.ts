import type { Format } from '../../config/format.js';
import { hasObject, listItems } from '../reading/detect.js';
import { readEntryFile } from '../reading/read-entries.js';

export const whenthengoFormat: Format = {
  name: 'whenthengo',
  detects: (source) => listItems(source).some((item) => hasObject(item, 'when', 'then')),
  read: async (source) => readEntryFile(source, (await import('./translate-entry.js')).entryFormat),
};
