import type { ServerResponse } from 'node:http';

const SMALL_BODY_BYTES = 2048;

let queue: { outgoing: ServerResponse; body: Buffer }[] = [];

/**
 * Ends a response once all the requests that have already arrived are answered. Writing replies in one run,
 * rather than each between two requests, wakes clients less often, and a lone call waits for nothing.
 */
export function sendSoon(outgoing: ServerResponse, body: Buffer): void {
  if (queue.push({ outgoing, body }) === 1) setImmediate(sendAll);
}

function sendAll(): void {
  const due = queue;
  queue = [];
  // Node joins text to the head, which for a small body is faster than writing both.
  for (const { outgoing, body } of due)
    outgoing.end(body.length <= SMALL_BODY_BYTES ? body.toString('latin1') : body, 'latin1');
}
