import type * as Re2 from 're2js';
import { FieldError, type FieldPath, messageOf } from '../../base/errors.js';
import { lazyModule } from '../../base/lazy-module.js';
import type { PathParams } from '../../http/request.js';
import { cutShort } from '../value/show.js';
import { type Translation, translatePattern } from './translate-pattern.js';

const re2 = lazyModule<typeof Re2>('re2js');

/** RE2's worst case is the text's length times this size, and headers may be 64 KB long. */
const LARGEST_LIGHT_PROGRAM = 200;

export interface Regex {
  /** Must run in a worker, which is killed at its deadline. */
  readonly slow: boolean;
  readonly test: (text: string) => boolean;
  /** Absent when the pattern has no named groups. */
  readonly groups?: (text: string) => PathParams;
}

/** Compiles for RE2, which takes linear time, and for the native engine only what RE2 cannot do. */
export function compileRegex(source: string, field: FieldPath, ignoreCase: boolean): Regex {
  try {
    const translation = translatePattern(source, 'mixed', ignoreCase ? 'i' : '');
    try {
      if (translation.re2) return linear(translation.re2());
    } catch {
      // RE2 also limits the product of nested counts.
    }
    return backtracking(translation);
  } catch (error) {
    const reason = messageOf(error).replace(/^Invalid regular expression: .*: /s, '');
    throw new FieldError(
      field,
      `is not a valid regular expression (${cutShort(reason)}); correct it, or use contains or glob for plain text`,
    );
  }
}

export function linear(source: string): Regex {
  const { RE2JS } = re2();
  const compiled = RE2JS.compile(source);
  const names = Object.keys(compiled.namedGroups());
  const groups = (text: string): PathParams => {
    const matcher = compiled.matcher(text);
    return matcher.find() ? taken(names.map((name) => [name, matcher.group(name)])) : {};
  };
  return {
    slow: compiled.programSize() > LARGEST_LIGHT_PROGRAM,
    test: (text) => compiled.test(text),
    groups: names.length > 0 ? groups : undefined,
  };
}

function backtracking(translation: Translation): Regex {
  const compiled = new RegExp(translation.javaScript, translation.flags);
  const names = translation.groups.filter((name) => !name.startsWith('$'));
  const groups = (text: string): PathParams => {
    const found = compiled.exec(text)?.groups;
    return taken(names.map((name) => [name, found?.[name]]));
  };
  return {
    slow: true,
    test: (text) => compiled.test(text),
    groups: names.length > 0 ? groups : undefined,
  };
}

function taken(groups: [string, string | null | undefined][]): PathParams {
  return Object.fromEntries(
    groups.filter((group): group is [string, string] => typeof group[1] === 'string'),
  );
}
