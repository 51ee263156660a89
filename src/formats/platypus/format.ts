import { valueOf } from '../reading/fields.js';
import type { Format } from '../../config/format.js';
import { hasForeignDocument } from '../reading/detect.js';

const METHOD_KEY = /^(get|post|put|patch|delete|head|options)$/i;

function isPlatypusFile(value: unknown): boolean {
  const endpoints = valueOf(value, 'endpoints');
  if (valueOf(value, 'noroute') !== undefined) return true;
  return (
    Array.isArray(endpoints) &&
    endpoints.some(
      (item) =>
        valueOf(item, 'path') !== undefined || Object.keys(item ?? {}).some((key) => METHOD_KEY.test(key)),
    )
  );
}

export const platypusFormat: Format = {
  name: 'platypus',
  detects: (source) => hasForeignDocument(source, isPlatypusFile),
  read: async (source) => (await import('./read-endpoints.js')).readEndpoints(source),
};
