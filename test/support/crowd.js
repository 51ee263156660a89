import { Agent } from 'node:http';
import { onTestFinished } from 'vitest';
import { atOnce } from './at-once.js';

/** Enough for scripts to run without the isolate's timer. */
export const WARM_UP_CALLS = 1100;

export const together = (server, requests) =>
  atOnce(requests.length, (at, agent) => {
    const { url = '/a', ...request } = requests[at];
    return server.call(url, { ...request, agent });
  });

/**
 * Gives a function that sends up to `count` requests in one turn of the event loop, so that they reach a worker
 * together. It gives a promise for each. `first` is a request that opens each connection.
 */
export async function inOneTurn(server, count, first) {
  const agent = new Agent({ keepAlive: true });
  onTestFinished(() => agent.destroy());
  const send = (requests) => requests.map(({ url = '/', ...more }) => server.call(url, { ...more, agent }));
  await Promise.all(send(Array(count).fill(first)));
  return send;
}
