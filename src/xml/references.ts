import { FORBIDDEN_CHARACTER } from './escape.js';

const PREDEFINED = new Map([
  ['lt', '<'],
  ['gt', '>'],
  ['amp', '&'],
  ['quot', '"'],
  ['apos', "'"],
]);

const NUMERIC = /^#(?:\d+|x[\da-fA-F]+)$/;

/** What `&name;` stands for, or undefined where XML gives it no meaning. */
export function referencedText(name: string): string | undefined {
  if (name[0] !== '#') return PREDEFINED.get(name);
  if (!NUMERIC.test(name)) return undefined;
  const code = name[1] === 'x' ? parseInt(name.slice(2), 16) : Number(name.slice(1));
  if (code > 0x10ffff) return undefined;
  const character = String.fromCodePoint(code);
  return FORBIDDEN_CHARACTER.test(character) ? undefined : character;
}

/** Decodes text whose references are known to be sound. */
export function decodeReferences(text: string): string {
  let start = text.indexOf('&');
  if (start < 0) return text;
  const pieces: string[] = [];
  let done = 0;
  for (; start >= 0; start = text.indexOf('&', done)) {
    const end = text.indexOf(';', start);
    pieces.push(text.slice(done, start) + referencedText(text.slice(start + 1, end)));
    done = end + 1;
  }
  return pieces.join('') + text.slice(done);
}
