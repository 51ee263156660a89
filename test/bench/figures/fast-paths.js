import { change } from '../numbers.js';
import { takeTurns, warmUp, withServers } from '../rates.js';
import { mockwright } from '../servers/mockwright.js';
import { chosenWorkloads, everyday } from '../workloads.js';

const FAST_PATHS = ['quick-http', 'run-ahead', 'quick-xml'];

/** What each fast path is worth on each everyday row. */
export function fastPaths(options, report) {
  const subjects = ['', ...FAST_PATHS].map((off) => ({
    server: mockwright,
    mocks: mockwright.mocks.everyday(),
    env: { MOCKWRIGHT_FAST_PATHS_OFF: off || undefined },
  }));
  return withServers(subjects, async (servers) => {
    for (const workload of chosenWorkloads(options, everyday)) {
      const running = servers.map((each) => ({ ...each, workload }));
      for (const each of running) await warmUp(each, options);
      const [allOn, ...oneOff] = await takeTurns(running, options);
      FAST_PATHS.forEach((name, at) =>
        report(`${workload.title}: all fast paths → without ${name}`, change(allOn, oneOff[at])),
      );
    }
  });
}
