import { signal } from '@preact/signals';
import { messageOf } from '../../../base/errors.js';
import { failures, forgetFailure, noteFailure } from '../api/failures.js';
import { ApiError } from '../api/request.js';

const SHORTEST_MS = 3000;
const MS_PER_CHARACTER = 100;

const news = signal<string | undefined>(undefined);
let timer: number | undefined;

export function notify(text: string): void {
  news.value = text;
  clearTimeout(timer);
  const shownMs = Math.max(SHORTEST_MS, text.length * MS_PER_CHARACTER);
  timer = window.setTimeout(() => (news.value = undefined), shownMs);
}

/** Shows an error until it is dismissed, or the request that failed succeeds. */
export function showFailure(error: unknown, what = 'That failed'): void {
  const message = `${what}: ${messageOf(error)}`;
  noteFailure((error instanceof ApiError && error.request) || message, message);
}

/** Makes an event handler of `work`, which shows the news that it returns or the error that it throws. */
export function action(work: () => Promise<string | void>): () => void {
  return () => void work().then((text) => text && notify(text), showFailure);
}

export const Toast = () => (
  <div class="toasts" aria-live="polite">
    {[...failures.value].map(([key, message]) => (
      <p key={key} class="toast failure">
        {message}
        <button onClick={() => forgetFailure(key)}>Dismiss</button>
      </p>
    ))}
    {news.value && <p class="toast news">{news.value}</p>}
  </div>
);
