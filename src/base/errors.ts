/** Where a value sits in a definition: `['responses', 0, 'statusCode']`. */
export type FieldPath = readonly (string | number)[];

export interface Position {
  line: number;
  column: number;
}

/** One thing that is wrong with a file or a definition. The message ends with the remedy. */
export interface Problem {
  message: string;
  file?: string;
  line?: number;
  column?: number;
  mock?: string;
  /** For example `responses[0].statusCode`. */
  field?: string;
}

/** Text that does not parse. Lines and columns count from 1. */
export class TextSyntaxError extends Error {
  constructor(
    message: string,
    readonly line: number,
    readonly column: number,
  ) {
    super(message);
  }
}

/** A fault in one field of a definition. `within` is a position inside that field's text, such as a script. */
export class FieldError extends Error {
  constructor(
    readonly field: FieldPath,
    message: string,
    readonly within?: Position,
  ) {
    super(message);
  }
}

export type RefusalKind = 'invalid' | 'conflict' | 'not-found' | 'unavailable';

/** A request to the server that it turned down, having changed nothing. */
export class Refusal extends Error {
  override readonly name = 'Refusal';
  readonly problems: readonly Problem[];

  constructor(
    readonly kind: RefusalKind,
    problems: string | readonly Problem[],
  ) {
    const list = typeof problems === 'string' ? [{ message: problems }] : problems;
    super(list.map(formatProblem).join('\n'));
    this.problems = list;
  }
}

export function formatField(field: FieldPath): string {
  return field
    .map((step, index) => (typeof step === 'number' ? `[${step}]` : index ? `.${step}` : step))
    .join('');
}

export function formatProblem({ file, line, column, mock, field, message }: Problem): string {
  const place = [file, line, column].filter((part) => part !== undefined).join(':');
  const prefix = file === undefined && line !== undefined ? `line ${place}` : place;
  return [prefix, mock === undefined ? '' : `mock "${mock}"`, field, message].filter(Boolean).join(': ');
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Runs `compile`, and pins any plain error that it throws on `field`. */
export async function atField<T>(field: FieldPath, compile: () => T | Promise<T>): Promise<T> {
  try {
    return await compile();
  } catch (error) {
    if (error instanceof FieldError || error instanceof AggregateError) throw error;
    throw new FieldError(field, messageOf(error));
  }
}

/** `Promise.all` that reports every failure, as an `AggregateError`, so that users see all faults at once. */
export async function allOrEveryError<const T extends readonly unknown[]>(
  work: T,
): Promise<{ -readonly [K in keyof T]: Awaited<T[K]> }> {
  try {
    return await Promise.all(work);
  } catch {
    const results = await Promise.allSettled(work);
    throw new AggregateError(
      results.flatMap((result) => (result.status === 'rejected' ? flattenErrors(result.reason) : [])),
    );
  }
}

export function flattenErrors(error: unknown): unknown[] {
  return error instanceof AggregateError ? error.errors.flatMap(flattenErrors) : [error];
}
