import { signal } from '@preact/signals';
import { messageOf } from '../../../model/errors.js';

const SHOWN_MS = { news: 3000, failure: 10_000 };

const message = signal<{ text: string; kind: keyof typeof SHOWN_MS } | undefined>(undefined);
let timer: number | undefined;

export function notify(text: string, kind: keyof typeof SHOWN_MS = 'news'): void {
  message.value = { text, kind };
  clearTimeout(timer);
  timer = window.setTimeout(() => (message.value = undefined), SHOWN_MS[kind]);
}

/** Makes an event handler of `work`, which shows the news that it returns or the error that it throws. */
export function action(work: () => Promise<string | void>): () => void {
  return () =>
    void work().then(
      (news) => news && notify(news),
      (error: unknown) => notify(`That failed: ${messageOf(error)}`, 'failure'),
    );
}

export const Toast = () => (
  <div class="toasts" aria-live="polite">
    {message.value && <p class={`toast ${message.value.kind}`}>{message.value.text}</p>}
  </div>
);
