import type { ChangedPart, ServerEvent } from '../../../control/api-types.js';
import { readEvents } from './read-events.js';
import { request } from './request.js';
import { connection } from './session.js';
import { watchSilence } from './watch-silence.js';

/** `traffic`: calls came in, which also moves counts, scenarios and state. */
export type Topic = ChangedPart | 'traffic';

const RETRY_MS = 1000;

const listeners = new Set<(topics: readonly Topic[]) => void>();
let stream: AbortController | undefined;

/** Gives the function that stops listening. */
export function onChange(topics: readonly Topic[], listener: () => void): () => void {
  const filter = (changed: readonly Topic[]): void => {
    if (changed.some((topic) => topics.includes(topic))) listener();
  };
  listeners.add(filter);
  return () => listeners.delete(filter);
}

/** Follows the server's events, in place of any earlier stream, and connects again whenever they end. */
export async function followServer(): Promise<void> {
  stopFollowing();
  const { signal } = (stream = new AbortController());
  while (!signal.aborted) {
    await readStream(signal);
    if (signal.aborted || connection.peek() === 'locked') return;
    connection.value = 'offline';
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
}

async function readStream(stopped: AbortSignal): Promise<void> {
  const attempt = new AbortController();
  const end = (): void => attempt.abort();
  stopped.addEventListener('abort', end, { signal: attempt.signal });
  const heard = watchSilence(attempt);
  try {
    const { body } = await request('GET', 'events', { signal: attempt.signal });
    if (body) await readEvents(body, announce, heard);
  } catch {
    // A stream that broke and one that ended are treated alike.
  }
  end();
}

export function stopFollowing(): void {
  stream?.abort();
}

function announce(event: ServerEvent): void {
  connection.value = 'live';
  const topics = topicsOf(event);
  for (const listener of listeners) listener(topics);
}

function topicsOf({ event, data }: ServerEvent): Topic[] {
  if (event === 'calls') return ['traffic'];
  if (event === 'changed') return data;
  return ['mocks', 'scenarios', 'state', 'spaces', data.reason === 'connected' ? 'calls' : 'traffic'];
}
