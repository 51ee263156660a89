import { signal } from '@preact/signals';
import type { Problem } from '../../../base/errors.js';
import { ApiError, problemsOf } from '../api/request.js';

/** The faults that the server found in a text. */
export interface Checked {
  text: string;
  problems: readonly Problem[];
}

/** By the key of the draft, which they last as long as. */
const failedSaves = signal<ReadonlyMap<string, { text: string; error: unknown }>>(new Map());

export function noteFailedSave(path: string, text: string, error: unknown): void {
  failedSaves.value = new Map(failedSaves.peek()).set(path, { text, error });
}

export function forgetFailedSave(path: string): void {
  if (failedSaves.peek().has(path))
    failedSaves.value = new Map([...failedSaves.peek()].filter(([other]) => other !== path));
}

export const failedSaveOf = (path: string) => failedSaves.value.get(path);

/**
 * The faults of a failed save that `text` has not mended, at the lines where they now are. A check of later text
 * has the last word on what it can see, which is not a taken name, a busy port or a failure of the server.
 */
export function unmended(
  failed: { text: string; error: unknown },
  text: string,
  checked?: Checked,
): Problem[] {
  const { error } = failed;
  if (text === failed.text) return [...problemsOf(error)];
  const isRechecked = error instanceof ApiError && error.status === 400 && checked?.text === text;
  const [then, now] = [failed.text.split('\n'), text.split('\n')];
  return problemsOf(error).flatMap((problem) => {
    if (isRechecked && !/^(?:port|tls|https)\b/.test(problem.field ?? '')) return [];
    if (problem.line === undefined) return [problem];
    const faulty = then[problem.line - 1] ?? '';
    const line = now[problem.line - 1] === faulty ? problem.line : now.indexOf(faulty) + 1;
    return line > 0 ? [{ ...problem, line }] : [];
  });
}
