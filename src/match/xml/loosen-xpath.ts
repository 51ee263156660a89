import { nearestWord } from '../../base/nearest-word.js';

const NAME = '[\\p{L}_][\\p{L}\\p{M}\\p{N}_.·-]*';
const TOKEN = new RegExp(`"[^"]*"|'[^']*'|[\\d.]+|(?:\\*:)?${NAME}(?::(?:${NAME}|\\*))?|::|\\S`, 'gu');
const BEFORE_OPERAND = new Set(['@', '::', '(', '[', ',', '/', '|', '+', '-', '=', '!', '<', '>']);

const FUNCTIONS = (
  'last position count id local-name namespace-uri name string concat starts-with contains substring-before ' +
  'substring-after substring string-length normalize-space translate boolean not true false lang number sum ' +
  'floor ceiling round text node comment processing-instruction'
).split(' ');

/**
 * Rewrites an XPath so that a name matches in any namespace, unless its prefix is declared.
 * @throws for a function or variable that does not exist, which libxml2 would notice only on reaching it.
 */
export function loosenXPath(expression: string, namespaces: Readonly<Record<string, string>>): string {
  // A name or `*` is an operator exactly when it follows an operand (XPath 1.0, section 3.7).
  let wantsOperand = true;
  return expression.replace(TOKEN, (token, at: number) => {
    if (token === '$') throw new Error('XPath variables are not supported; write the value in place');
    const isName = /^[\p{L}_*]/u.test(token);
    const isOperand = isName && wantsOperand;
    wantsOperand = isName ? !wantsOperand : BEFORE_OPERAND.has(token);
    const rest = expression.slice(at + token.length).trimStart();
    if (!isOperand || token === '*' || rest.startsWith('::')) return token;
    if (rest.startsWith('(')) return knownFunction(token);
    const [name, prefix] = token.split(':').reverse();
    if (prefix !== undefined && Object.hasOwn(namespaces, prefix)) return token;
    return name === '*' ? name : `*[local-name()='${name}']`;
  });
}

function knownFunction(name: string): string {
  if (FUNCTIONS.includes(name)) return name;
  const nearest = nearestWord(name, FUNCTIONS);
  const remedy = nearest
    ? `did you mean ${nearest}()?`
    : 'select the value, and put a condition such as regex on it';
  throw new Error(`XPath 1.0 has no function ${name}(); ${remedy}`);
}
