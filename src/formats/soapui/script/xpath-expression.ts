import xpath from 'xpath';
import { rememberRecent } from '../../../base/remember-recent.js';

const DECLARATION =
  /^\s*declare\s+(?:namespace\s+([^\s=]+)\s*=|default\s+element\s+namespace)\s*(['"])(.*?)\2\s*;/s;
const STRING_OR_WILDCARD = /'[^']*'|"[^"]*"|\*:([\p{L}_][\p{L}\p{N}_.-]*)|\bfn:/gu;

export interface XPathExpression {
  readonly evaluator: xpath.XPathEvaluator;
  /** By prefix. `''` is the default namespace of elements. */
  readonly namespaces: ReadonlyMap<string, string>;
}

/** XPath 1.0, with the `declare namespace` lines and the `*:name` that SoapUI's users write. */
export const parseXPath = rememberRecent((source): XPathExpression => {
  const namespaces = new Map<string, string>();
  let rest = source;
  for (let found; (found = DECLARATION.exec(rest)); rest = rest.slice(found[0].length))
    namespaces.set(found[1] ?? '', found[3] ?? '');
  const standard = rest
    .trim()
    .replace(STRING_OR_WILDCARD, (whole, name?: string) =>
      name ? `*[local-name()='${name}']` : whole === 'fn:' ? '' : whole,
    );
  try {
    return { evaluator: xpath.parse(standard), namespaces };
  } catch {
    throw new Error(`"${rest.trim()}" is not XPath 1.0; write it without the forms of XPath 2 and XQuery`);
  }
});
