import { DEFAULT_LIMITS } from '../../base/limits.js';
import { rememberRecent } from '../../base/remember-recent.js';
import { compileQuery } from '../../match/json-path/compile-query.js';
import { javaPattern } from '../groovy/runtime/java-pattern.js';

/** A JSONPath whose regular expressions are Java's. @throws for text that is no path. */
export const queryOf = rememberRecent((path) =>
  compileQuery(path, DEFAULT_LIMITS.depth, (source) => (text) => javaPattern(source).test(text)),
);
