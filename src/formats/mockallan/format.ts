import { valueOf } from '../reading/fields.js';
import type { Format } from '../../config/format.js';
import { hasForeignDocument } from '../reading/detect.js';

function isStubConfiguration(value: unknown): boolean {
  const endpoints = valueOf(value, 'endpoints');
  return (
    valueOf(valueOf(value, 'defaults'), 'response') !== undefined ||
    (Array.isArray(endpoints) && endpoints.some((item) => valueOf(item, 'request') !== undefined))
  );
}

export const mockallanFormat: Format = {
  name: 'mockallan',
  detects: (source) => hasForeignDocument(source, isStubConfiguration),
  read: async (source) => (await import('./read-stubs.js')).readStubFile(source),
};
