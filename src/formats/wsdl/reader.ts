import type { FileReader } from '../../config/file-reader.js';

const WSDL_ROOT = /<([\w.-]+:)?(definitions|description)[\s>]/;

/** A bare WSDL is one mock for each of its services or, when converted, for each operation. */
export const wsdlReader: FileReader = {
  format: 'WSDL',
  ownSyntax: true,
  detects: ({ path = '', text }) => /\.wsdl$/i.test(path) || (/^\s*<[^<]/.test(text) && WSDL_ROOT.test(text)),
  async read({ path, files, converting }) {
    if (path === undefined) {
      throw new Error(
        'a WSDL is served from a file; save it under the root folder, and name it in the "wsdl" field of a mock',
      );
    }
    const { wsdlToMocks } = await import('../../soap/wsdl-mocks.js');
    const mocks = await wsdlToMocks(path, files, { perOperation: converting });
    return { mocks: mocks.map((definition) => ({ definition, namedAfterFile: true })) };
  },
};
