import { type Position, TextSyntaxError } from '../../base/errors.js';

export interface Token extends Position {
  /** A `template` is a string with `${…}` or `$name` in it. */
  kind: 'name' | 'number' | 'string' | 'template' | 'symbol' | 'end';
  /** The source text, or the value of a string. */
  text: string;
  /** Of a template: text, and the tokens of each interpolation. */
  parts?: (string | Token[])[];
  /** A line break comes before it, outside round and square brackets, so a statement may have ended. */
  startsLine: boolean;
}

export const KEYWORDS: ReadonlySet<string> = new Set(
  `abstract as assert boolean break byte case catch char class const continue def default do double else enum
  extends false final finally float for goto if implements import in instanceof int interface long native new null
  package private protected public return short static strictfp super switch synchronized this threadsafe throw
  throws trait transient true try void volatile while`.split(/\s+/),
);

export function fail(at: Position, message: string): never {
  throw new TextSyntaxError(message, at.line, at.column);
}

const USUAL_REMEDY = 'do without it, or work the value out beforehand and put it into the script';

/** For Groovy that is valid, and that we do not translate. */
export function refuse(at: Position, construct: string, remedy = USUAL_REMEDY): never {
  fail(at, `${construct} is outside the supported subset of Groovy; ${remedy}`);
}
