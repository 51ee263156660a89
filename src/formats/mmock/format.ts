import { isRecord } from '../../json/json.js';
import { valueOf } from '../reading/fields.js';
import type { Format } from '../../config/format.js';
import { hasAny, hasForeignDocument } from '../reading/detect.js';
import { toStrictYaml } from './strict-yaml.js';

function isDefinition(value: unknown): boolean {
  const request = valueOf(value, 'request');
  if (!isRecord(request)) return false;
  const hasAction = hasAny(value, 'response', 'control', 'callback');
  return hasAction || ['method', 'path'].every((key) => valueOf(request, key) !== undefined);
}

export const mmockFormat: Format = {
  name: 'mmock',
  detects: (source) => hasForeignDocument(source, isDefinition),
  read: async (source) => (await import('./read-definition-file.js')).readDefinitionFile(source),
  looseSyntax: {
    extension: '.yaml',
    mayBe: (text, extension, parses) =>
      extension !== '.json' && !/^\s*[[{]/.test(text) && /^ *["']?request\b/im.test(text) && !parses(),
    toStandard: (text) => ({ text: toStrictYaml(text), warnings: [] }),
  },
};
