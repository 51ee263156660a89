import type { Scope } from '../scope.js';
import type { TemplatedResponse } from '../templated-response.js';

/** One use of a helper. */
export interface Use {
  /** The arguments after the first. */
  readonly params: readonly unknown[];
  readonly hash: Readonly<Record<string, unknown>>;
  /** It has no argument, and was given the scope's model in place of one. */
  readonly isBare: boolean;
  readonly isBlock: boolean;
  readonly scope: Scope;
  readonly vars: TemplatedResponse;
  /** Renders the block. `values` are for its parameters. */
  body(this: void, scope?: Scope, values?: readonly unknown[]): string;
  otherwise(this: void): string;
}

export type Helper = (value: unknown, use: Use) => unknown;
export type Helpers = Record<string, Helper>;

/** WireMock's own helpers write most of their faults into the response. */
export const inlineError = (message: string): string => `[ERROR: ${message}]`;

/** Stores a value under a name, and prints nothing. Without a name it gives the value. */
export function assignOrGive(value: unknown, name: unknown, { scope }: Use): unknown {
  if (typeof name !== 'string') return value;
  scope.assigned.set(name, value);
  return undefined;
}

/** For the two helpers that take a block or a text, and a `format`. */
export function formatting(
  name: string,
  language: string,
  format: (text: string, isPretty: boolean) => string,
): Helper {
  return (value, { isBlock, body, hash: { format: style = 'pretty' } }) => {
    const text = (isBlock ? body() : typeof value === 'string' ? value : '').trim();
    if (text === '')
      return inlineError(
        `${name} should take a block of ${language} to format or a single parameter of type String`,
      );
    if (style === 'pretty' || style === 'compact') return format(text, style === 'pretty');
    return inlineError(`${name}: format [${String(style)}] should be one of [pretty, compact]`);
  };
}

/** Templates tend to ask many times about one document. */
export function rememberLast<T>(read: (text: string) => T): (text: string) => T {
  let last: { text: string; result: T } | undefined;
  return (text) => (last?.text === text ? last : (last = { text, result: read(text) })).result;
}
