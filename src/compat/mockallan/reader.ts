import { valueOf } from '../fields.js';
import type { FileReader } from '../file-reader.js';

function isStubConfiguration(value: unknown): boolean {
  const endpoints = valueOf(value, 'endpoints');
  return (
    valueOf(valueOf(value, 'defaults'), 'response') !== undefined ||
    (Array.isArray(endpoints) && endpoints.some((item) => valueOf(item, 'request') !== undefined))
  );
}

export const mockallanReader: FileReader = {
  format: 'mockallan',
  detects: (source) => source.documents().some(({ value }) => isStubConfiguration(value)),
  read: async (source) => (await import('./read-stubs.js')).readStubFile(source),
};
