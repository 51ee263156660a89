import {
  FieldError,
  flattenErrors,
  formatField,
  messageOf,
  type Position,
  type Problem,
} from '../../base/errors.js';
import type { MockInput } from '../../model/mock-input.js';

/** A reader has no use for more lines than this, and each costs a trip to another process. */
const MOST_LOCATED_LATER = 1000;

const unlocated = new WeakMap<Problem, () => Promise<Position | undefined>>();

/** Pins each fault in `error` on the file, line and mock that it came from. */
export function problemsOf(error: unknown, input: MockInput, mock: string | undefined): Problem[] {
  return flattenErrors(error).map((fault) => {
    const { field = [], within } = fault instanceof FieldError ? fault : {};
    const problem = {
      file: input.file,
      ...input.locate?.(field, within),
      mock,
      field: field.length > 0 ? formatField(field) : undefined,
      message: messageOf(fault),
    };
    const { locateLater } = input;
    if (locateLater) unlocated.set(problem, () => locateLater(field, within));
    return problem;
  });
}

/** Adds the lines that `problemsOf` could not tell at once. Gives whether there were any. */
export async function locateProblems(problems: readonly Problem[]): Promise<boolean> {
  const waiting = problems.filter((problem) => unlocated.has(problem)).slice(0, MOST_LOCATED_LATER);
  try {
    for (const problem of waiting) Object.assign(problem, await unlocated.get(problem)?.());
  } catch {
    // A fault is still worth reporting without its line.
  }
  return waiting.length > 0;
}
