import { isRecord } from '../../json/json.js';
import { valueOf } from '../reading/fields.js';
import type { FileReader } from '../../config/source-file.js';
import { hasForeignDocument } from '../reading/read-each-document.js';

function isDefinition(value: unknown): boolean {
  const request = valueOf(value, 'request');
  if (!isRecord(request)) return false;
  const hasAction = ['response', 'control', 'callback'].some((key) => valueOf(value, key) !== undefined);
  return hasAction || ['method', 'path'].every((key) => valueOf(request, key) !== undefined);
}

export const mmockReader: FileReader = {
  format: 'mmock',
  detects: (source) => hasForeignDocument(source, isDefinition),
  read: async (source) => (await import('./read-definition-file.js')).readDefinitionFile(source),
};
