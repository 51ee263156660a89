import { hex } from './bytes.js';
import { raising } from './exceptions.js';
import { isNumeric, numberLiteral } from './numbers.js';
import { collectionItems, type GroovyMap, JavaObject, javaText, kindOf, unsupported } from './values.js';

const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{}]|[^\s,:[\]{}]+/g;
const WORDS: Record<string, unknown> = { true: true, false: false, null: null };

/** Reads text that is known to be JSON. `JSON.parse` would lose the digits of numbers and the order of keys. */
export function readValidJson(text: string): unknown {
  const tokens = text.match(TOKEN) ?? [];
  let at = 0;
  const closes = (bracket: string): boolean => tokens[at] === bracket && ++at > 0;
  const value = (): unknown => {
    const token = tokens[at++] ?? '';
    if (token.startsWith('"')) return token.includes('\\') ? JSON.parse(token) : token.slice(1, -1);
    if (token === '[') {
      const list: unknown[] = [];
      while (!closes(']')) list.push(value());
      return list;
    }
    if (token === '{') {
      const map: GroovyMap = new Map();
      while (!closes('}')) map.set(value(), value());
      return map;
    }
    if (Object.hasOwn(WORDS, token)) return WORDS[token];
    return /^\d{1,9}$/.test(token) ? Number(token) : (numberLiteral(token) ?? unsupported(token, token));
  };
  return value();
}

export function readJson(text: string): unknown {
  raising(text === '' ? 'java.lang.IllegalArgumentException' : 'groovy.json.JsonException', (): unknown =>
    JSON.parse(text),
  );
  return readValidJson(text);
}

/** As JsonOutput writes it: ASCII only. With a `margin`, as its `prettyPrint` lays it out. */
export function writeJson(value: unknown, margin?: string): string {
  if (value === null || typeof value === 'boolean' || isNumeric(value)) return String(value);
  if (typeof value === 'string' || kindOf(value) === 'UUID') {
    return JSON.stringify(javaText(value)).replace(/[^ -~]/g, (unit) => `\\u${hex(unit.charCodeAt(0), 4)}`);
  }
  if (value instanceof JavaObject && value.asJson) return writeJson(value.asJson(), margin);
  const inner = margin === undefined ? undefined : `${margin}    `;
  const enclose = (open: string, items: string[], close: string): string =>
    inner
      ? `${open}\n${inner}${items.join(`,\n${inner}`)}\n${margin}${close}`
      : open + items.join(',') + close;
  if (value instanceof Map) {
    const member = ([key, item]: [unknown, unknown]): string =>
      `${writeJson(javaText(key))}:${inner ? ' ' : ''}${writeJson(item, inner)}`;
    return enclose('{', [...value].map(member), '}');
  }
  const items = collectionItems(value) ?? unsupported('writing JSON', value);
  return enclose(
    '[',
    items.map((item) => writeJson(item, inner)),
    ']',
  );
}
