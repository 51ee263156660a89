import type { Format } from '../../config/format.js';
import { listItems } from '../reading/detect.js';
import { isJson, toStrictJson } from '../java/strict-json.js';

export const mockServerFormat: Format = {
  name: 'MockServer',
  detects: (source) =>
    listItems(source, true).some((item) =>
      Object.keys(item).some((key) =>
        /^(http(Request$|Response|Forward|Override|Error)|specUrlOrPayload$)/i.test(key),
      ),
    ),
  read: async (source) => (await import('./translate-entry.js')).readExpectations(source),
  dialect: { library: 'mockserver', claims: (source) => source.includes('$mockserver.') },
  looseSyntax: {
    extension: '.json',
    mayBe: (text, extension, parses) =>
      !/^\.ya?ml$/.test(extension) &&
      /^\s*[[{/#]/.test(text) &&
      /http(Request|Response|Forward|Override|Error)\w*["']?\s*:/i.test(text) &&
      !/^---|^mocks:/m.test(text) &&
      // Lenient JSON may also parse as YAML, with another meaning.
      !(isJson(text) && parses()),
    toStandard: toStrictJson,
  },
};
