import { expect, test } from 'vitest';
import { pickWorker } from '../../../src/sandbox/pool/pick-worker.js';

const withJobs = (count, more) => ({ ready: true, silentMs: 0, jobs: Array(count).fill({}), ...more });
const stalled = withJobs(1, { silentMs: 1000 });

test.each([
  ['a worker that keeps up is left alone', 2, [withJobs(7), withJobs(0)], 0],
  ['a backlog goes to the least busy', 2, [withJobs(20), withJobs(10)], 1],
  ['a spare takes no backlog', 1, [withJobs(20), withJobs(0)], 0],
  ['a job waits for a full worker rather than for a spare', 1, [withJobs(64), withJobs(0)], -1],
  ['a spare stands in for a stalled worker', 1, [stalled, withJobs(0)], 1],
  ['one spare is enough for one stalled worker', 1, [stalled, withJobs(20), withJobs(0)], 1],
  ['a starting worker holds no place', 1, [withJobs(0, { ready: false }), withJobs(0)], 1],
])('%s', (_, size, workers, expected) => {
  const picked = pickWorker(new Map(workers.map((worker) => [worker])), size, { secondTry: false });
  expect(workers.indexOf(picked)).toBe(expected);
});
