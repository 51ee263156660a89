import { lineBreak } from './line-break.js';

const TOKEN = /<!--.*?-->|<!\[CDATA\[.*?\]\]>|<\?.*?\?>|<[^\s!?<>"'](?:[^<>"']|"[^<"]*"|'[^<']*')*>|[^<]+/gsy;

const isEnd = (token: string): boolean => token.startsWith('</');
const isStart = (token: string): boolean => /^<[^/!?]/.test(token) && !token.endsWith('/>');
const isText = (token: string): boolean =>
  token.startsWith('<![CDATA[') || (!token.startsWith('<') && /[^ \t\r\n]/.test(token));

/** Indents XML. An element that holds text is left as it was written. Undefined if the tags do not balance. */
export function formatXml(text: string): string | undefined {
  const source = text.trim();
  const tokens = source.match(TOKEN) ?? [];
  const kept = elementsToKeep(tokens);
  if (!kept || !source.startsWith('<') || tokens.join('').length < source.length) return undefined;
  let depth = 0;
  let formatted = '';
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at] ?? '';
    const end = kept.get(at);
    if (end !== undefined) {
      formatted += lineBreak(depth) + tokens.slice(at, end + 1).join('');
      at = end;
    } else if (isStart(token)) formatted += lineBreak(depth++) + token;
    else if (isEnd(token)) formatted += lineBreak(--depth) + token;
    else if (token.trim()) formatted += lineBreak(depth) + token;
  }
  return formatted.slice(1);
}

/** Start token → end token, for each element that holds text or no markup. */
function elementsToKeep(tokens: readonly string[]): Map<number, number> | undefined {
  const kept = new Map<number, number>();
  const open: { start: number; hasText: boolean; hasMarkup: boolean }[] = [];
  for (const [at, token] of tokens.entries()) {
    const parent = open.at(-1);
    if (isEnd(token)) {
      if (!parent) return undefined;
      if (parent.hasText || !parent.hasMarkup) kept.set(parent.start, at);
      open.pop();
    } else if (parent) {
      parent.hasText ||= isText(token);
      parent.hasMarkup ||= token.startsWith('<');
    }
    if (isStart(token)) open.push({ start: at, hasText: false, hasMarkup: false });
  }
  return open.length === 0 ? kept : undefined;
}
