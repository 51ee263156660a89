import type { Format } from '../../config/format.js';
import { isToukConfiguration } from './detect.js';
import { groovyDialect } from './dialect.js';

export const toukFormat: Format = {
  name: 'TouK configuration',
  extensions: ['.groovy'],
  detects: ({ text }) => isToukConfiguration(text),
  async read(source) {
    const { readToukConfiguration } = await import('./configuration.js');
    const blocks = readToukConfiguration(source.text, source);
    return {
      mocks: blocks.map(({ definition, line }) => ({ definition, locate: () => ({ line, column: 1 }) })),
    };
  },
  dialect: groovyDialect,
};
