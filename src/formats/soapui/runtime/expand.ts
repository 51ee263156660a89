import { DEFAULT_LIMITS } from '../../../base/limits.js';
import { compileQuery } from '../../../match/json-path/compile-query.js';
import { escapeXml } from '../../../xml/escape.js';
import { Thrown } from '../../groovy/runtime/exceptions.js';
import { javaPattern } from '../../groovy/runtime/java-pattern.js';
import { javaText } from '../../groovy/runtime/values.js';
import { replaceExpansions } from '../script/expansions.js';
import type { RunContext } from './context.js';
import { readXml, select, valueForMatch } from './dom.js';
import { runGroovy, ScriptFailure } from './run-script.js';

const DEEPEST = 20;
const REFERENCE = /^(?:#(Project|MockService|MockResponse|Env|System|Global)#|#?)([^#]*)(?:#(.*))?$/s;

interface ExpandOptions {
  /** Values are escaped for XML. */
  readonly entitize?: boolean;
  /** A script asks for this very text, which it may have put together. */
  readonly isTrusted?: boolean;
}

/** Fills in each `${…}`, and those in the values too. One that has no value gives nothing. */
export function expand(text: string, context: RunContext, options: ExpandOptions = {}, depth = 0): string {
  if (depth > DEEPEST) throw new Error(`the expansion of "${text.slice(0, 80)}" never ends`);
  const { entitize, isTrusted } = options;
  return replaceExpansions(text, (written) => {
    const whole = `\${${written}}`;
    // SoapUI would also run code, and show properties, that a caller has put into its request.
    if (!isTrusted && /^[=#]|\$\{/.test(written) && !context.call.isInProject(whole)) return whole;
    const inside = expand(written, context, { isTrusted }, depth + 1);
    const value = written.startsWith('=') ? evaluate(inside.slice(1), context) : lookUp(inside, context);
    const expanded =
      value === null || value === whole ? (value ?? '') : expand(value, context, {}, depth + 1);
    return entitize ? escapeXml(expanded) : expanded;
  });
}

function evaluate(source: string, context: RunContext): string | null {
  const { call } = context;
  try {
    const result = runGroovy(source, 'expansion', call.vars.project.language, (name) =>
      name === 'context' ? context : (call.variable(name) ?? context.property(name)),
    );
    return result === null ? null : javaText(result);
  } catch (error) {
    if (error instanceof Thrown) return error.exception.message;
    throw ScriptFailure.of(`the expansion \${=${source}}`, error);
  }
}

function lookUp(reference: string, context: RunContext): string | null {
  const [, scope, name = '', path] = REFERENCE.exec(reference) ?? [];
  const value = valueIn(scope, name, context);
  if (value === null || value === undefined) return null;
  return path === undefined ? javaText(value) : partOf(javaText(value), path);
}

function valueIn(scope: string | undefined, name: string, context: RunContext): unknown {
  const { call } = context;
  if (scope === undefined) return context.property(name) ?? call.vars[`#Global#${name}`];
  if (scope === 'Project') return call.project.propertyValue(name);
  if (scope === 'MockService') return call.service.propertyValue(name);
  if (scope === 'MockResponse') return call.response?.propertyValue(name);
  return call.vars[`#${scope}#${name}`];
}

/** By XPath or JSONPath. Text that is not XML or JSON has no parts. */
function partOf(text: string, path: string): string | null {
  try {
    if (!path.startsWith('$')) return select(readXml(text), path).map(valueForMatch)[0] ?? null;
    const query = compileQuery(
      path,
      DEFAULT_LIMITS.depth,
      (source) => (each) => each.search(javaPattern(source)) >= 0,
    );
    const values = query.query(JSON.parse(text) as never).values();
    const value = query.singularQuery() ? (values[0] ?? null) : values;
    return typeof value === 'string' || value === null ? value : JSON.stringify(value);
  } catch (error) {
    if (error instanceof Thrown || error instanceof SyntaxError) return null;
    throw error;
  }
}
