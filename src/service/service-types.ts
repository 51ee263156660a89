/** TypeScript source for the data of one operation. Each member is a type. */
export interface OperationTypes {
  /** `req.input`. */
  readonly input: string;
  /** `req.inputHeaders`. */
  readonly inputHeaders: string;
  /** What a handler may return as the body. */
  readonly output: string;
  readonly outputHeaders?: string;
  /** Each status that `reply()` may give, with its body. */
  readonly replies?: string;
  /** An object type: each declared fault's name, and its detail. */
  readonly faults: string;
}

/** What a description contributes to the file that `mockwright types` writes. */
export interface ServiceTypes {
  readonly operations: ReadonlyMap<string, OperationTypes>;
  /** The options of `reply()` that the description governs, in terms of `Operation`, a member of `Operations`. */
  readonly reply: string;
  /** Declarations of the named types that the others refer to. */
  readonly definitions: string;
  readonly warnings: readonly string[];
}

export const quoted = (text: string): string =>
  `'${JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;

export const propertyName = (key: string): string => (/^[A-Za-z_$][\w$]*$/.test(key) ? key : quoted(key));

export const unionOf = (types: Iterable<string>): string => [...new Set(types)].join(' | ') || 'never';

/** An object type on one line. Without members it is one that no field fits. */
export const objectOf = (members: readonly string[]): string =>
  `{ ${members.join('; ') || '[key: string]: never'} }`;

export const blockOf = (lines: readonly string[]): string =>
  lines.length === 0 ? '{}' : `{\n${lines.join('\n').replace(/^(?=.)/gm, '  ')}\n}`;
