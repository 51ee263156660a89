import type { Format } from '../../config/format.js';
import { scanTags } from '../../xml/scan-tags.js';

/** Enough to get past the root's attributes. */
const PEEKED_TOKENS = 200;

export const soapUiFormat: Format = {
  name: 'SoapUI project',
  detects: ({ text }) =>
    /^\s*</.test(text) && scanTags(text, PEEKED_TOKENS).next().value?.name === 'soapui-project',
  async read(source) {
    const { readProject } = await import('./reading/read-project.js');
    return readProject(source);
  },
  dialect: { library: 'soapui', claims: (source) => source.includes('$soapui.') },
};
