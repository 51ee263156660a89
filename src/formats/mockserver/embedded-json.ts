import { messageOf } from '../../base/errors.js';
import type { Json } from '../../json/json.js';
import { parseJson } from '../../json/parse-json.js';
import type { Fields } from '../reading/fields.js';
import { toStrictJson } from '../java/strict-json.js';

/** JSON that may be given as it is or as text. */
export function embeddedJson(fields: Fields, key: string): Json | undefined {
  const given = fields.value(key);
  if (typeof given !== 'string') return given;
  try {
    return parseJson(toStrictJson(given).text);
  } catch (error) {
    return fields.fail(key, `is text that is not JSON: ${messageOf(error)}`);
  }
}
