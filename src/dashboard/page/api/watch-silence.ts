import { ApiError, request } from './request.js';

const QUIET_MS = 2000;
const PATIENCE_MS = 3000;
/** The server writes to even a quiet stream every 15 seconds. */
const DEAD_STREAM_MS = 40_000;

/**
 * A suspended server, or a lost network, leaves a stream open and says nothing. So while the stream is quiet
 * this asks the server whether it is there, and aborts `stream` if not. Gives the function that notes a sign of life.
 */
export function watchSilence(stream: AbortController): () => void {
  let heardAt = performance.now();
  const quietMs = (): number => performance.now() - heardAt;
  const answers = (): Promise<boolean> =>
    request('GET', 'health', { signal: AbortSignal.timeout(PATIENCE_MS) }).then(
      async (response) => Boolean(await response.text().catch(() => '')),
      (error: unknown) => error instanceof ApiError && error.status !== 0,
    );
  const watch = async (): Promise<void> => {
    for (let restMs = QUIET_MS; ; restMs = QUIET_MS - quietMs()) {
      await new Promise((resolve) => setTimeout(resolve, restMs > 0 ? restMs : QUIET_MS));
      if (stream.signal.aborted) return;
      if (quietMs() < QUIET_MS) continue;
      if (quietMs() > DEAD_STREAM_MS || (!(await answers()) && quietMs() >= QUIET_MS)) return stream.abort();
    }
  };
  void watch();
  return () => (heardAt = performance.now());
}
