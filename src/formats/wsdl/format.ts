import type { Format } from '../../config/format.js';

const WSDL_ROOT = /<([\w.-]+:)?(definitions|description)[\s>]/;

/** A bare WSDL is one mock for each of its services or, when converted, for each operation. */
export const wsdlFormat: Format = {
  name: 'WSDL',
  extensions: ['.wsdl'],
  detects: ({ path = '', text }) => /\.wsdl$/i.test(path) || (/^\s*<[^<]/.test(text) && WSDL_ROOT.test(text)),
  async read({ path, text, files, converting }) {
    if (text.trim() === '') throw new Error('the file is empty; save the WSDL again');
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
