import type { JSONValue } from 'json-p3';
import { messageOf } from '../../../base/errors.js';
import { queryOf } from '../../java/json-path-query.js';
import { parseExactly } from './java-values.js';

/** A path that can name only one value gives that, and any other a list. Undefined: it leads nowhere. */
export function jsonPathIn(json: string, expression: string): unknown {
  const [, path = '', counts] = /^(.*?)(\.(?:length|size)\(\))?$/s.exec(expression.trim()) ?? [];
  try {
    const query = queryOf(path);
    // The query needs plain numbers, and the result keeps their digits.
    const exact = parseExactly(json);
    const values = query
      .query(JSON.parse(json) as JSONValue)
      .nodes.map(({ location }) => location.reduce((parent: unknown, key) => (parent as never)[key], exact));
    const found = query.singularQuery() ? values[0] : values;
    return counts && found ? Object.keys(found).length : found;
  } catch (error) {
    console.warn(`the JSONPath ${expression} gave nothing: ${messageOf(error)}`);
    return undefined;
  }
}
