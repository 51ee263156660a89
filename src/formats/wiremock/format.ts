import type { Format } from '../../config/format.js';
import type { SourceFile } from '../../config/source-file.js';
import { isRecord } from '../../json/json.js';
import { isJson, toStrictJson } from '../java/strict-json.js';
import { hasAny, hasForeignDocument, hasObject } from '../reading/detect.js';
import { valueOf } from '../reading/fields.js';
import { mappingFilesOf, rootAbove } from './folder.js';
import type { Options } from './options.js';

const REQUEST_KEYS = ['url', 'urlPath', 'urlPattern', 'urlPathPattern', 'urlPathTemplate', 'bodyPatterns'];
const RESPONSE_KEYS = [
  'status',
  'jsonBody',
  'base64Body',
  'bodyFileName',
  'proxyBaseUrl',
  'fault',
  'transformers',
];

/** mmock's definitions have a `request` and a `response` too. */
function isMapping(value: unknown, { path }: SourceFile): boolean {
  if (Array.isArray(valueOf(value, 'mappings'))) return true;
  const [request, response] = [valueOf(value, 'request'), valueOf(value, 'response')];
  if (hasAny(request, 'path') || hasAny(response, 'statusCode') || hasObject(value, 'control')) return false;
  if (isRecord(request) && (hasAny(request, ...REQUEST_KEYS) || hasAny(response, ...RESPONSE_KEYS)))
    return true;
  return hasObject(value, 'request', 'response') && path !== undefined && rootAbove(path) !== undefined;
}

/** With `options`, the user has said that the files are WireMock's. */
export const wireMockFormat = (options?: Options): Format => ({
  name: 'WireMock',
  detects: (source) => hasForeignDocument(source, (value) => isMapping(value, source)),
  read: async (source) => (await import('./read-mapping-file.js')).readMappingFile(source, options),
  filesOf: (folder) => mappingFilesOf(folder, options !== undefined),
  dialect: { library: 'wiremock', claims: (script) => script.includes('$wiremock.') },
  looseSyntax: {
    extension: '.json',
    mayBe: (text, extension, parses) =>
      extension === '.json' && /["'](request|mappings)["']\s*:/.test(text) && !(isJson(text) && parses()),
    toStandard: toStrictJson,
  },
});
