import { scanTags, type Tag } from '../../../xml/scan-tags.js';
import type { Span } from '../editor/shown-texts.js';
import { JSON_TOKEN } from './format-json.js';

/** A validation error's own line, which counts in the body as it was sent. */
const SENT_LINE = /^line (\d+)(?:, column (\d+))?[,:] /;
const PATH = /^(?:header )?(\/.*)/s;
/** Skips the part headers of a message with attachments. */
const XML_START = /^[ \t\uFEFF]*</m;

export interface FoundViolation extends Span {
  /** In the text that is shown. */
  line: number;
  /** The error without its own line. */
  reason: string;
}

/** Where a validation error lies in `shown`, which differs from `sent` only in white space. */
export function findViolation(error: string, shown: string, sent = shown): FoundViolation | undefined {
  const [start = '', line, column = '1'] = SENT_LINE.exec(error) ?? [];
  const reason = error.slice(start.length);
  const path = PATH.exec(reason)?.[1];
  const isJson = /^\s*[{["]/.test(shown) || !XML_START.test(shown);
  const span =
    (path && (isJson ? atPointer(path, shown) : atElement(path, shown))) ||
    (line && atPosition(Number(line), Number(column), sent.replace(/\r\n?/g, '\n'), shown));
  return span ? { ...span, line: shown.slice(0, span.from).split('\n').length, reason } : undefined;
}

/** A key may hold ": " itself, so the value is the one with the longest pointer that `error` starts with. */
function atPointer(error: string, json: string): Span | undefined {
  const open: { pointer: string; key?: string | number }[] = [];
  let found: (Span & { pointer: string }) | undefined;
  for (const { 0: token, index: from } of json.matchAll(JSON_TOKEN)) {
    const parent = open.at(-1);
    const span = { from, to: from + token.length };
    if (token === ':') continue;
    if (token === '}' || token === ']') open.pop();
    else if (parent && token === ',')
      parent.key = typeof parent.key === 'number' ? parent.key + 1 : undefined;
    else if (parent && parent.key === undefined) {
      parent.key = keyOf(token);
      const isSurplus = parent.pointer === found?.pointer && error.endsWith(` properties: ${token}`);
      if (isSurplus) found = { ...span, pointer: parent.pointer };
    } else {
      const pointer = parent ? `${parent.pointer}/${parent.key}` : '';
      if (error.startsWith(`${pointer || '/'}: `) && pointer.length >= (found?.pointer.length ?? 0))
        found = { ...span, pointer };
      if (token === '{' || token === '[') open.push({ pointer, key: token === '[' ? 0 : undefined });
    }
  }
  return found;
}

function keyOf(token: string): string {
  try {
    return String(JSON.parse(token)).replaceAll('~', '~0').replaceAll('/', '~1');
  } catch {
    // The body was cut short.
    return token;
  }
}

/** The path of a header or an encoded part starts below the envelope. */
function atElement(error: string, text: string): Span | undefined {
  const steps = error.slice(1).split(': ', 1).join().split('/').reverse();
  const offset = Math.max(0, text.search(XML_START));
  const ranks = new Map<Tag, number>();
  const counts = new Map<Tag | undefined, Map<string, number>>();
  for (const tag of scanTags(text.slice(offset), Infinity)) {
    const namesakes = counts.get(tag.parent) ?? new Map<string, number>();
    const rank = (namesakes.get(tag.name) ?? 0) + 1;
    counts.set(tag.parent, namesakes.set(tag.name, rank));
    ranks.set(tag, rank);
    let holder: Tag | undefined = tag;
    const fits = steps.every((step) => {
      const isSame = holder && (step === holder.name || step === `${holder.name}[${ranks.get(holder)}]`);
      holder = holder?.parent;
      return isSame;
    });
    if (fits) return { from: offset + tag.start, to: offset + tag.end };
  }
  return undefined;
}

/** The two texts are aligned by counting the characters that are not white space. */
function atPosition(line: number, column: number, sent: string, shown: string): Span {
  const offset = sent.trimStart().startsWith('--') ? Math.max(0, sent.search(XML_START)) : 0;
  const lines = sent.slice(offset).split('\n', line);
  const before = sent.slice(0, offset) + lines.slice(0, -1).join('') + lines.at(-1)?.slice(0, column - 1);
  let remaining = before.replace(/\s/g, '').length;
  for (const { 0: word, index } of shown.matchAll(/\S+/g)) {
    if (remaining < word.length) return { from: index + remaining, to: index + remaining + 1 };
    remaining -= word.length;
  }
  return { from: shown.length, to: shown.length };
}
