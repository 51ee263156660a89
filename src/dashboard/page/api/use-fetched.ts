import { signal } from '@preact/signals';
import { useLayoutEffect, useMemo } from 'preact/hooks';
import { messageOf } from '../../../base/errors.js';
import { onChange, type Topic } from './changes.js';
import { paced } from './paced.js';
import { ApiError } from './request.js';

export interface Fetched<T> {
  value?: T;
  error?: ApiError;
  refresh: () => Promise<void>;
}

/** What the API holds at `path`, fetched again when one of `topics` changes. An outage keeps the last value. */
export function useFetched<T>(
  path: string,
  load: (path: string) => Promise<T>,
  topics: readonly Topic[],
): Fetched<T> {
  const { outcome, refresh, refreshSoon } = useMemo(() => watch(() => load(path)), [path]);
  useLayoutEffect(() => void refresh(), [refresh]);
  useLayoutEffect(() => onChange(topics, refreshSoon), [refreshSoon, topics.join()]);
  return { ...outcome.value, refresh };
}

function watch<T>(load: () => Promise<T>) {
  const outcome = signal<Omit<Fetched<T>, 'refresh'>>({});
  let asked = 0;
  let shown = 0;
  const refresh = async (): Promise<void> => {
    const turn = ++asked;
    const next = await load().then(
      (value) => ({ value }),
      (reason: unknown) => {
        const error = reason instanceof ApiError ? reason : new ApiError(0, messageOf(reason));
        return { error, value: [400, 404].includes(error.status) ? undefined : outcome.peek().value };
      },
    );
    if (turn < shown) return;
    shown = turn;
    outcome.value = next;
  };
  return { outcome, refresh, refreshSoon: paced(refresh) };
}
