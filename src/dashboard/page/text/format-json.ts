import { lineBreak } from './line-break.js';

export const JSON_TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|\{\s*\}|\[\s*\]|[{}[\],:]|[^\s{}[\],:"]+/g;

/** Indents JSON by moving only white space, so digits, escapes and repeated keys stay. Undefined if it is not JSON. */
export function formatJson(text: string): string | undefined {
  try {
    JSON.parse(text);
  } catch {
    return undefined;
  }
  let depth = 0;
  let formatted = '';
  for (const [token] of text.matchAll(JSON_TOKEN)) {
    if (token === '{' || token === '[') formatted += token + lineBreak(++depth);
    else if (token === '}' || token === ']') formatted += lineBreak(--depth) + token;
    else if (token === ',') formatted += token + lineBreak(depth);
    else if (token === ':') formatted += ': ';
    else formatted += token.startsWith('"') ? token : token.replace(/\s+/, '');
  }
  return formatted;
}
