// isolated-vm keeps a string of 1 KB or more outside the heap, where only a full collection frees it, and a busy
// worker gathers hundreds of megabytes before one comes. A string inside a list is copied onto the heap instead.

/** A character may take two bytes. */
const LONG_CHARACTERS = 512;

export const wrapLongText = (value: unknown): unknown =>
  typeof value === 'string' && value.length >= LONG_CHARACTERS ? [value] : value;

export const unwrapLongText = (value: unknown): unknown => (Array.isArray(value) ? value[0] : value);

/** The isolate's side: each function takes wrapped arguments, and wraps its result. */
export function withLongTexts<Name extends string>(
  functions: Record<Name, (...values: never[]) => unknown>,
): Record<Name, (...values: unknown[]) => unknown> {
  const wrapped = {} as Record<Name, (...values: unknown[]) => unknown>;
  for (const name of Object.keys(functions) as Name[]) {
    const original = functions[name];
    wrapped[name] = (...values) => wrapLongText(original(...(values.map(unwrapLongText) as never[])));
  }
  return wrapped;
}
