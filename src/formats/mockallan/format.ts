import { valueOf } from '../reading/fields.js';
import type { FileReader } from '../../config/source-file.js';
import { hasForeignDocument } from '../reading/read-each-document.js';

function isStubConfiguration(value: unknown): boolean {
  const endpoints = valueOf(value, 'endpoints');
  return (
    valueOf(valueOf(value, 'defaults'), 'response') !== undefined ||
    (Array.isArray(endpoints) && endpoints.some((item) => valueOf(item, 'request') !== undefined))
  );
}

export const mockallanReader: FileReader = {
  format: 'mockallan',
  detects: (source) => hasForeignDocument(source, isStubConfiguration),
  read: async (source) => (await import('./read-stubs.js')).readStubFile(source),
};
