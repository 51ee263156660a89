import type { ServerStatus } from '../../../control/api-types.js';

/** The ports that have mocks, and any `others`, in order. */
export function portsOf({ mocks }: ServerStatus, others: readonly string[] = []): string[] {
  const ports = new Set([...mocks.map(({ port }) => port), ...others.map(Number)]);
  return [...ports].sort((a, b) => a - b).map(String);
}
