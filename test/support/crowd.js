import { atOnce } from './at-once.js';

/** Enough for scripts to run without the isolate's timer. */
export const WARM_UP_CALLS = 1100;

export const together = (server, requests) =>
  atOnce(requests.length, (at, agent) => {
    const { url = '/a', ...request } = requests[at];
    return server.call(url, { ...request, agent });
  });
