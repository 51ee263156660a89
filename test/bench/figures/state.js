import { change } from '../numbers.js';
import { measureRates } from '../rates.js';
import { accountMock, mockwright } from '../servers/mockwright.js';
import { stateWorkload } from '../workloads.js';

const RECORDS = [100, 100_000];

export async function state(options, report) {
  const subjects = RECORDS.map((records) => ({
    server: mockwright,
    mocks: [accountMock],
    flags: ['--max-state-size', '64MB'],
    workload: stateWorkload(records),
  }));
  const [few, many] = await measureRates(subjects, undefined, options);
  report('a call on 100 → 100,000 records in state', change(few, many), '50%', many * 2 >= few);
}
