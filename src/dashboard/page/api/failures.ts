import { signal } from '@preact/signals';

/** What has failed and is not yet mended: a message, by the request that failed. */
export const failures = signal<ReadonlyMap<string, string>>(new Map());

export function noteFailure(key: string, message: string): void {
  failures.value = new Map(failures.peek()).set(key, message);
}

export function forgetFailure(key: string): void {
  if (failures.peek().has(key))
    failures.value = new Map([...failures.peek()].filter(([other]) => other !== key));
}
