import type { Exchange } from '../exchange.js';

// A signal searches its listeners on each addition, which thousands of waiting calls would feel.
const waiting = new WeakMap<AbortSignal, Set<() => void>>();

/** Calls `listener` when the signal aborts, or soon if it has. The result unsubscribes. */
export function onAbort(signal: AbortSignal, listener: () => void): () => void {
  const known = waiting.get(signal);
  const listeners = known ?? new Set();
  if (!known) {
    waiting.set(signal, listeners);
    signal.addEventListener('abort', () => listeners.forEach((each) => each()), { once: true });
  }
  listeners.add(listener);
  if (signal.aborted) queueMicrotask(() => listeners.has(listener) && listener());
  return () => void listeners.delete(listener);
}

export const clientLeft = ({ incoming, outgoing }: Exchange): boolean =>
  outgoing.destroyed || incoming.socket.destroyed;

/** Calls `listener` when the server stops or the response closes. The result unsubscribes. */
export function onInterruption(exchange: Exchange, listener: () => void): () => void {
  const { host, outgoing } = exchange;
  const forget = onAbort(clientLeft(exchange) ? AbortSignal.abort() : host.stopping, listener);
  outgoing.on('close', listener);
  return () => {
    forget();
    outgoing.off('close', listener);
  };
}

/** Waits for `ms`, which may be Infinity, or until the subscription fires. */
export function sleep(ms: number, subscribe: (wake: () => void) => () => void): Promise<void> {
  return new Promise((resolve) => {
    const wake = (): void => {
      clearTimeout(timer);
      forget();
      resolve();
    };
    const timer = ms === Infinity ? undefined : setTimeout(wake, ms);
    const forget = subscribe(wake);
  });
}

/** Ends early when the server stops or the client leaves. */
export const wait = (ms: number, exchange: Exchange): Promise<void> =>
  sleep(ms, (wake) => onInterruption(exchange, wake));
