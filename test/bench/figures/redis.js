import { startRedis } from '../../support/redis-server.js';
import { mockwright } from '../servers/mockwright.js';
import { workloads } from '../workloads.js';
import { measureRate, whole } from './throughput.js';

const LEAST_SHARE = 0.8;

/** One replica against one process on its own. Redis runs on the same cores, and takes its share of them. */
export async function redis(options, report) {
  for (const [key, workload] of Object.entries(workloads)) {
    if (options.workload && !options.workload.includes(key)) continue;
    const alone = await measureRate(mockwright, mockwright.mocks[key](), workload, options);
    const server = await startRedis();
    try {
      const replica = {
        ...mockwright,
        command: (setup) => [...mockwright.command(setup), '--redis', server.url],
      };
      const shared = await measureRate(replica, mockwright.mocks[key](), workload, options);
      const figure = `${whole(alone)} → ${whole(shared)}/s, ${Math.floor((shared / alone) * 100)}%`;
      report(
        `${workload.title}: alone → with --redis`,
        figure,
        `${LEAST_SHARE * 100}%`,
        shared / alone >= LEAST_SHARE,
      );
    } finally {
      await server.close();
    }
  }
}
