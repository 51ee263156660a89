import type { Problem } from '../../base/errors.js';

const TOKEN =
  /(\s+|\/\/.*|#.*|\/\*[^]*?\*\/)|"[^"\\]*(?:\\[^][^"\\]*)*"|'[^'\\]*(?:\\[^][^'\\]*)*'|[\p{L}\p{N}_$@#*+.-]+|[^]/gu;
const NOT_A_NUMBER = /^(NaN|[+-]?(Infinity|INF))$/;

interface Container {
  readonly isObject: boolean;
  /** By key, the first and last token of each member, with its comma. */
  readonly members: Map<string, [number, number]>;
  member?: [number, number];
}

const blank = (text: string): string => text.replace(/[^\n]/g, ' ');

/**
 * Rewrites what Jackson can be set to allow beyond JSON: comments, single quotes, bare keys, any escape or control
 * character in a string, leading zeros, NaN, missing items, trailing commas, repeated keys and text after the end.
 * Everything stays on its line, and a fault is left for the JSON parser to report.
 */
export function toStrictJson(lenient: string): { text: string; warnings: Problem[] } {
  const out: string[] = [];
  const open: Container[] = [];
  let previous = -1;
  for (const { 0: token, 1: gap, index } of lenient.matchAll(TOKEN)) {
    if (gap !== undefined) {
      out.push(blank(gap));
      continue;
    }
    const before = out[previous];
    const container = open.at(-1);
    if (!container && before !== undefined)
      return { text: out.join(''), warnings: [ignoredFrom(lenient.slice(0, index))] };
    // A quote or comment that never closes. Going on would search for its end again and again.
    if (token === '"' || token === "'" || token === '/')
      return { text: out.join('') + lenient.slice(index), warnings: [] };
    const startsItem = before === ',' || before === '[' || before === '{';
    let strict = token;
    if (token === '{' || token === '[') open.push({ isObject: token === '{', members: new Map() });
    else if (token === '}' || token === ']') {
      if (before === ',') out[previous] = ' ';
      open.pop();
    } else if (token === ',') {
      if (startsItem && !container?.isObject) out.push('null');
      if (container?.member) container.member[1] = out.length;
    } else if (startsItem && container?.isObject) {
      strict = /^[\p{L}\p{N}_$@*+-]/u.test(token) ? `"${token}"` : strictValue(token);
      const [first, last] = container.members.get(strict) ?? [0, -1];
      for (let at = first; at <= last; at++) out[at] = blank(out[at] ?? '');
      container.members.set(strict, (container.member = [out.length, out.length]));
    } else strict = strictValue(token);
    previous = out.push(strict) - 1;
  }
  return { text: out.join(''), warnings: [] };
}

/** Much quicker than a rewrite, which most texts do not need. */
export function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

function strictValue(token: string): string {
  if (NOT_A_NUMBER.test(token)) return `"${token.replace('+', '').replace('INF', 'Infinity')}"`;
  if (!/^["']./s.test(token)) return token.replace(/^(-?)0+(?=\d)/, '$1');
  // oxlint-disable-next-line no-control-regex -- these are what JSON forbids
  const text = token.slice(1, -1).replace(/\\["\\/bfnrtu]|\\([^])|(["\0-\x1f])/g, (all, escaped, bare) => {
    const character: unknown = escaped ?? bare;
    return character === undefined ? all : JSON.stringify(character).slice(1, -1);
  });
  return `"${text}"${token.replace(/[^\n]+/g, '')}`;
}

function ignoredFrom(before: string): Problem {
  const lines = before.split('\n');
  return {
    line: lines.length,
    column: (lines.at(-1)?.length ?? 0) + 1,
    message: 'the JSON has ended, and the rest is ignored; put several entries in one list',
  };
}
