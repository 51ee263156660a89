import { FieldError, type FieldPath } from '../../base/errors.js';
import { quoteRegex } from './respell.js';

export const isPathPattern = (path: string): boolean => /\/:[A-Za-z_]|\/\*[A-Za-z_]\w*$/.test(path);

/** Unlike a mock's own `path`, a pattern overlooks doubled and trailing slashes. */
export function pathPatternToRegex(pattern: string, field: FieldPath): string {
  const segments = pattern.split('/').filter(Boolean);
  const pieces = segments.map((segment, at) => {
    const [, param, suffix = ''] = /^:([A-Za-z_]\w*)(.*)$/s.exec(segment) ?? [];
    if (param) return `/+(?<${param}>[^/]+)${quoteRegex(suffix)}`;
    const rest = /^\*(\w*)$/.exec(segment)?.[1];
    if (rest === undefined) return `/+${quoteRegex(segment)}`;
    if (at < segments.length - 1)
      throw new FieldError(field, `${segment} takes the rest of the path, so put it last, or use glob`);
    return `(?:/+|$)(${rest ? `?<${rest}>` : '?:'}.*?)`;
  });
  return `(?s)^${pieces.join('')}/*$`;
}
