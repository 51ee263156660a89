import { basename, extname } from 'node:path';
import type { Format } from '../../config/format.js';
import { isRecord } from '../../json/json.js';

/** A mock's own `openapi` field holds a path, never a version. */
const VERSION = String.raw`["']?(?:openapi|swagger)["']?\s*:\s*["']?\d+(?:\.\w+)*(?<!\.json|\.ya?ml)(?:-rc\d)?["']?`;
const YAML_KEY = new RegExp(String.raw`^${VERSION}[ \t]*(?:#.*)?\r?$`, 'm');
const FIRST_KEY = new RegExp(String.raw`^\s*\{\s*${VERSION}\s*[,}]`);
const ANY_KEY = new RegExp(String.raw`${VERSION}\s*[,}]`);

/** Looks at the text, since the parsers of mock files would take seconds over a large description. */
function isDescription(text: string): boolean {
  if (!/^\s*\{/.test(text)) return YAML_KEY.test(text);
  if (FIRST_KEY.test(text)) return true;
  try {
    const value: unknown = ANY_KEY.test(text) && JSON.parse(text);
    return (
      isRecord(value) && ('openapi' in value || 'swagger' in value) && ('paths' in value || 'info' in value)
    );
  } catch {
    return false;
  }
}

/** An OpenAPI file that the user names is one mock or, when converted, one for each operation. In a folder it is data. */
export const openApiFormat: Format = {
  name: 'OpenAPI',
  isDescription: true,
  detects: ({ folder, named, text }) => (named || folder === undefined) && isDescription(text),
  async read({ path = '', files, converting }) {
    const mocks = converting
      ? await (await import('../../openapi/openapi-mocks.js')).mocksPerOperation(path, files)
      : [{ name: basename(path, extname(path)), openapi: path }];
    return { mocks: mocks.map((definition) => ({ definition, namedAfterFile: true })) };
  },
};
