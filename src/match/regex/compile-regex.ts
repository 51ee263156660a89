import type * as Re2 from 're2js';
import { FieldError, type FieldPath, messageOf } from '../../model/errors.js';
import { lazyModule } from '../../model/lazy-module.js';
import type { PathParams } from '../../model/request.js';
import { cutShort } from '../value/show.js';
import { respellForNative, respellForRe2 } from './respell.js';

const re2 = lazyModule<typeof Re2>('re2js');

/** RE2's worst case is the text's length times this size, and headers may be 64 KB long. */
const LARGEST_LIGHT_PROGRAM = 200;
/** Lookaround, a backreference, or a count above RE2's limit of 1000. */
const BEYOND_RE2 = /\(\?(?:<?[=!]|P=)|\\[1-9k]|\{(?:\d+,)?\d{4}|\[\^\]/;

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
    try {
      return linear(source, ignoreCase);
    } catch (error) {
      if (!BEYOND_RE2.test(source)) throw error;
      return backtracking(source, ignoreCase);
    }
  } catch (error) {
    const reason = messageOf(error).replace(/^error parsing regexp: |^Invalid regular expression: .*: /s, '');
    throw new FieldError(
      field,
      `is not a valid regular expression (${cutShort(reason)}); correct it, or use contains or glob for plain text`,
    );
  }
}

function linear(source: string, ignoreCase: boolean): Regex {
  const { RE2JS } = re2();
  const compiled = RE2JS.compile(respellForRe2(source), ignoreCase ? RE2JS.CASE_INSENSITIVE : 0);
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

function backtracking(source: string, ignoreCase: boolean): Regex {
  const [leading = ''] = /^(?:\(\?[ims]+\))+/.exec(source) ?? [];
  const flags = new Set(`u${ignoreCase ? 'i' : ''}${leading.replace(/[(?)]/g, '')}`);
  const compiled = new RegExp(respellForNative(source.slice(leading.length)), [...flags].join(''));
  const groups = (text: string): PathParams => taken(Object.entries(compiled.exec(text)?.groups ?? {}));
  return {
    slow: true,
    test: (text) => compiled.test(text),
    groups: /\(\?<\w/.test(compiled.source) ? groups : undefined,
  };
}

function taken(groups: [string, string | null | undefined][]): PathParams {
  return Object.fromEntries(
    groups.filter((group): group is [string, string] => typeof group[1] === 'string'),
  );
}
