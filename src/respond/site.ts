import type { CompileContext } from '../sandbox/compile-context.js';
import { FieldError, type FieldPath, formatField, messageOf } from '../base/errors.js';

/** Where in a mock a piece of a response is written, and what holds there. */
export interface Site {
  readonly field: FieldPath;
  readonly context: CompileContext;
  /** The body goes into a SOAP envelope. */
  readonly soap?: boolean;
  /** The body, or each item of the stream, is a WebSocket message. */
  readonly websocket?: boolean;
  readonly template?: boolean;
  /** Template values that exist only here. */
  readonly offers?: readonly ('reasons' | 'response')[];
}

export const within = (site: Site, ...steps: FieldPath): Site => ({
  ...site,
  field: [...site.field, ...steps],
});

/** The items of a field that takes one value or a list, each with its own site. */
export function eachOf<T>(given: T | T[], site: Site): [T, Site][] {
  return Array.isArray(given) ? given.map((item, at) => [item, within(site, at)]) : [[given, site]];
}

/** Runs the check of what a script gave to `reply()`, and words a fault as one of that call. */
export function asReplyOption<T>(check: () => T): T {
  try {
    return check();
  } catch (error) {
    const field = error instanceof FieldError ? `${formatField(error.field)}: ` : '';
    throw new Error(`reply(): ${field}${messageOf(error)}`, { cause: error });
  }
}

/** The name of the one field that is set, if any. `purpose` completes "a and b both …". */
export function onlyOneOf(
  fields: Record<string, unknown>,
  purpose: string,
  { field }: Site,
): string | undefined {
  const [name, rival] = Object.keys(fields).filter((key) => fields[key] !== undefined);
  if (rival) throw new FieldError([...field, rival], `${name} and ${rival} both ${purpose}; keep one`);
  return name;
}
