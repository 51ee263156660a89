import { isRecord, stringifyJson } from '../../json/json.js';

/** JSON laid out as Jackson writes it, which the tests of Java tools' users compare as text. */
export function jacksonJson(value: unknown, margin = ''): string {
  if (Array.isArray(value))
    return value.length === 0 ? '[ ]' : `[ ${value.map((item) => jacksonJson(item, margin)).join(', ')} ]`;
  if (!isRecord(value)) return stringifyJson(value);
  const inner = `${margin}  `;
  const members = Object.entries(value)
    .filter(([, member]) => member !== undefined)
    .map(([key, member]) => `${inner}${JSON.stringify(key)} : ${jacksonJson(member, inner)}`);
  return members.length === 0 ? '{ }' : `{\n${members.join(',\n')}\n${margin}}`;
}
