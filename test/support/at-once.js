import { Agent } from 'node:http';
import { onTestFinished } from 'vitest';

/** Makes `count` concurrent calls over a bounded number of connections. `call` gets the index and the agent. */
export function atOnce(count, call) {
  const agent = new Agent({ keepAlive: true, maxSockets: 100 });
  onTestFinished(() => agent.destroy());
  return Promise.all(Array.from({ length: count }, (_, index) => call(index, agent)));
}

export function tally(values) {
  const counts = {};
  for (const value of values) counts[value] = (counts[value] ?? 0) + 1;
  return counts;
}
