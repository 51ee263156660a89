import { type Json, type JsonObject, setOwn } from '../../json/json.js';
import { yamlNumber } from './yaml-number.js';

/** Thrown at anything that is left to the full parser. */
export const NOT_PLAIN = new Error('not plain YAML');

export const QUOTED = /"[^"\\]*(?:\\.[^"\\]*)*"|'[^']*(?:''[^']*)*'/.source;

const QUOTED_VALUE = new RegExp(`^(${QUOTED})(?: +#.*| *)$`);
const FLOW_TOKEN = new RegExp(` *(${QUOTED}|[{}[\\],]|: |-?[\\w/$.][\\w/$.*+@-]*(?: [\\w/$.*+@-]+)*)`, 'y');
const PLAIN_START = /^(?:[^-?:,[\]{}#&*!|>'"%@`]|-[\w.])/;
const WORDS = new Map<string, Json>([
  ...['true', 'True', 'TRUE'].map((word) => [word, true] as const),
  ...['false', 'False', 'FALSE'].map((word) => [word, false] as const),
  ...['null', 'Null', 'NULL', '~'].map((word) => [word, null] as const),
]);

/** A value that is written on one line, perhaps before a comment. */
export function readInline(written: string): Json {
  if (written[0] === '{' || written[0] === '[') return readFlow(written);
  const quoted = QUOTED_VALUE.exec(written)?.[1];
  if (quoted) return unquote(quoted);
  const comment = written.indexOf(' #');
  const plain = (comment === -1 ? written : written.slice(0, comment)).trimEnd();
  if (!PLAIN_START.test(plain) || plain.includes(': ') || plain.endsWith(':')) throw NOT_PLAIN;
  return typed(plain);
}

/** The text of a token, without its quotes if it has any. */
export function unquote(token: string): string {
  if (token[0] === '"') return JSON.parse(token) as string;
  return token[0] === "'" ? token.slice(1, -1).replaceAll("''", "'") : token;
}

function typed(plain: string): Json {
  const word = WORDS.get(plain);
  return word === undefined ? yamlNumber(plain) : word;
}

function readFlow(written: string): Json {
  let at = 0;

  function take(): string {
    FLOW_TOKEN.lastIndex = at;
    const token = FLOW_TOKEN.exec(written)?.[1];
    if (token === undefined) throw NOT_PLAIN;
    at = FLOW_TOKEN.lastIndex;
    return token;
  }

  function eachItem(closer: string, read: (firstToken: string) => void): void {
    for (let token = take(); token !== closer; token = take()) {
      read(token);
      const after = take();
      if (after === closer) return;
      if (after !== ',') throw NOT_PLAIN;
    }
  }

  function value(token: string): Json {
    if (token === '[') {
      const list: Json[] = [];
      eachItem(']', (first) => list.push(value(first)));
      return list;
    }
    if (token !== '{') return /^["']/.test(token) ? unquote(token) : typed(textOf(token));
    const map: JsonObject = {};
    eachItem('}', (first) => {
      const key = textOf(first);
      if (take() !== ': ' || Object.hasOwn(map, key)) throw NOT_PLAIN;
      setOwn(map, key, value(take()));
    });
    return map;
  }

  const result = value(take());
  if (!/^( +#.*| *)$/.test(written.slice(at))) throw NOT_PLAIN;
  return result;
}

function textOf(token: string): string {
  if (/^[{}[\],:]/.test(token)) throw NOT_PLAIN;
  return unquote(token);
}
