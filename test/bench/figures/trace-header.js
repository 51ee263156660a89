import { change } from '../numbers.js';
import { measureRates } from '../rates.js';
import { mockwright } from '../servers/mockwright.js';
import { workloads } from '../workloads.js';

/** The server remembers headers that it has parsed, which a trace id defeats. */
export async function traceHeader(options, report) {
  for (const key of ['paths', 'json']) {
    const workload = workloads[key];
    const same = { server: mockwright, mocks: mockwright.mocks[key]() };
    const traced = { ...same, workload: { ...workload, traced: true } };
    const [before, after] = await measureRates([same, traced], workload, options);
    report(`${workload.title}: the same headers → one that never repeats`, change(before, after));
  }
}
