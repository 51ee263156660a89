import type { ScriptDialect } from '../../sandbox/script-dialect.js';
import { toukMeta } from './touk-meta.js';
import { afterComments } from '../groovy/after-comments.js';

/** Groovy closures, as TouK's clients send them. No TypeScript function begins with a brace. */
export const groovyDialect: ScriptDialect = {
  library: 'groovy',
  claims: (source) => afterComments(source).startsWith('{'),
  async translate(source, role, mock) {
    const { translateClosure } = await import('../groovy/translate.js');
    return translateClosure(source, role, toukMeta(mock).imports);
  },
};
