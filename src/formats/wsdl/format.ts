import type { Format } from '../../config/format.js';

const WSDL_ROOT = /<([\w.-]+:)?(definitions|description)[\s>]/;

/** A bare WSDL is one mock for each of its services or, when converted, for each operation. */
export const wsdlFormat: Format = {
  name: 'WSDL',
  extensions: ['.wsdl'],
  isDescription: true,
  detects: ({ path = '', text }) => /\.wsdl$/i.test(path) || (/^\s*<[^<]/.test(text) && WSDL_ROOT.test(text)),
  async read({ path = '', text, files, converting }) {
    if (text.trim() === '') throw new Error('the file is empty; save the WSDL again');
    const { wsdlToMocks } = await import('../../soap/wsdl-mocks.js');
    const mocks = await wsdlToMocks(path, files, { perOperation: converting });
    return { mocks: mocks.map((definition) => ({ definition, namedAfterFile: true })) };
  },
};
