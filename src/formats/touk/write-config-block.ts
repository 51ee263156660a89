import { KEYWORDS } from '../groovy/token.js';

/** A Java class file holds at most 65,535 bytes in one constant, and a character takes up to three. */
const CONSTANT_LENGTH = 20_000;
/** ConfigSlurper gives these a meaning of its own. */
export const RESERVED_NAMES: ReadonlySet<string> = new Set(['environments', 'metaClass', 'configFile']);
const ESCAPES: Record<string, string> = { '\\': '\\\\', "'": "\\'", '\n': '\\n', '\r': '\\r', '\t': '\\t' };

function quoted(text: string): string {
  const escape = (unit: string): string =>
    ESCAPES[unit] ?? `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `'${text.replace(/[\\'\p{Cc}\p{Cs}\u2028\u2029\ufeff\ufffd-\uffff]/gu, escape)}'`;
}

function literal(value: unknown): string {
  if (typeof value !== 'string') return String(value);
  const pieces: string[] = [];
  for (let at = 0; at < value.length || at === 0; at += CONSTANT_LENGTH) {
    pieces.push(quoted(value.slice(at, at + CONSTANT_LENGTH)));
  }
  return pieces.join(' +\n        ');
}

const isPlainName = (name: string): boolean =>
  /^[a-z]\w*$/i.test(name) && !KEYWORDS.has(name) && !RESERVED_NAMES.has(name);

/** One block of ConfigSlurper text. Values are text, numbers, booleans, and groups of those. */
export function writeConfigBlock(label: string, values: object): string {
  const lines = Object.entries(values).map(([key, value]: [string, unknown]) => {
    if (typeof value !== 'object' || value === null) return `    ${key}=${literal(value)}\n`;
    const entries = Object.entries(value);
    if (entries.every(([name]) => isPlainName(name))) {
      return `    ${key} {\n${entries.map(([name, item]) => `        ${name}=${literal(item)}\n`).join('')}    }\n`;
    }
    // Only a map literal takes any text as a key.
    return `    ${key}=[${entries.map(([name, item]) => `${quoted(name)}: ${literal(item)}`).join(', ')}]\n`;
  });
  return `${isPlainName(label) ? label : quoted(label)} {\n${lines.join('')}}\n`;
}
