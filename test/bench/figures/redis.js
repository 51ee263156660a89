import { startRedis } from '../../support/redis-server.js';
import { change } from '../numbers.js';
import { measureRates } from '../rates.js';
import { mockwright } from '../servers/mockwright.js';
import { chosenWorkloads, workloads } from '../workloads.js';

const LEAST_SHARE = 0.8;

/** One replica against one process on its own. Redis runs on the same cores, and takes its share of them. */
export async function redis(options, report) {
  const { paths, json, soap } = workloads;
  for (const workload of chosenWorkloads(options, { static: workloads.static, paths, json, soap })) {
    const store = await startRedis();
    try {
      const replica = {
        ...mockwright,
        command: (setup) => [...mockwright.command(setup), '--redis', store.url],
      };
      const subjects = [mockwright, replica].map((server) => ({
        server,
        mocks: mockwright.mocks[workload.setup](),
      }));
      const [alone, shared] = await measureRates(subjects, workload, options);
      report(
        `${workload.title}: alone → with --redis`,
        change(alone, shared),
        `${LEAST_SHARE * 100}%`,
        shared / alone >= LEAST_SHARE,
      );
    } finally {
      await store.close();
    }
  }
}
