import { compileRegex } from '../regex/compile-regex.js';
import { pathPatternToRegex } from '../regex/path-pattern.js';
import type { Check } from './check.js';
import { compileGlob } from './glob.js';
import { warnOfBracedParam, warnOfRegexLiteral } from './likely-slips.js';
import { describeIgnored, normalizer } from './normalizer.js';
import { equalsScalar } from './scalar-checks.js';
import { markScanning, mustBe, type Scope } from './scope.js';
import { cutShort, show } from './show.js';
import { scalarText } from './value.js';

export function textOperand(given: unknown, scope: Scope): string {
  const text = scalarText(given);
  if (text === undefined) throw mustBe(scope, 'text', given);
  return text;
}

function textCheck(expected: string, scope: Scope, passes: (text: string) => boolean): Check {
  const normalize = normalizer(scope.settings);
  return {
    expected: expected + describeIgnored(scope.settings),
    test(value) {
      const text = scalarText(value);
      return text !== undefined && passes(normalize(text));
    },
  };
}

function partCheck(verb: string, method: 'includes' | 'startsWith' | 'endsWith') {
  return (given: unknown, scope: Scope): Check => {
    const part = textOperand(given, scope);
    const normal = normalizer(scope.settings)(part);
    return textCheck(`text ${verb} ${show(part)}`, scope, (text) => text[method](normal));
  };
}

export const startsWith = partCheck('starting with', 'startsWith');
export const endsWith = partCheck('ending with', 'endsWith');

export function contains(given: unknown, scope: Scope): Check {
  const inText = partCheck('containing', 'includes')(given, scope);
  if (scope.textual) return inText;
  const item = equalsScalar(given, scope);
  return {
    expected: `a value containing ${item.expected}`,
    test: (value) => (Array.isArray(value) ? value.some((each) => item.test(each)) : inText.test(value)),
  };
}

export function glob(given: unknown, scope: Scope): Check {
  const wanted = textOperand(given, scope);
  return textCheck(`text like ${show(wanted)}`, scope, compileGlob(wanted, normalizer(scope.settings)));
}

export function regex(given: unknown, scope: Scope): Check {
  const source = textOperand(given, scope);
  warnOfRegexLiteral(source, scope);
  return regexCheck(`text matching /${cutShort(source).replaceAll('\n', '\\n')}/`, source, scope);
}

export function pattern(given: unknown, scope: Scope): Check {
  const wanted = textOperand(given, scope);
  warnOfBracedParam(wanted, scope);
  return regexCheck(`a path like ${show(wanted)}`, pathPatternToRegex(wanted, scope.field), scope);
}

function regexCheck(expected: string, source: string, scope: Scope): Check {
  const compiled = compileRegex(source, scope.field, scope.settings.ignoreCase ?? false);
  markScanning(scope);
  if (compiled.slow) scope.cost.needsWorker = true;
  const withCase = { ...scope, settings: { ...scope.settings, ignoreCase: false } };
  const { groups } = compiled;
  return {
    ...textCheck('', withCase, compiled.test),
    expected: expected + describeIgnored(scope.settings),
    captures: groups && ((value) => groups(normalizer(withCase.settings)(scalarText(value) ?? ''))),
  };
}
