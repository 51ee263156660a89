import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { change } from '../numbers.js';
import { measureRates } from '../rates.js';
import { mockserver } from '../servers/mockserver.js';
import { mockwright } from '../servers/mockwright.js';
import { workloads } from '../workloads.js';

const onExpectations = {
  ...mockwright,
  command(setup) {
    writeFileSync(join(setup.folder, 'expectations.json'), JSON.stringify(setup.mocks));
    return [...mockwright.command({ ...setup, mocks: [] }), 'expectations.json'];
  },
};

export async function dropIn(options, report) {
  const subjects = [
    { server: mockwright, mocks: mockwright.mocks.paths() },
    { server: onExpectations, mocks: mockserver.mocks.paths() },
  ];
  const rates = await measureRates(subjects, workloads.paths, options);
  report("5,000 paths: native mocks → MockServer's file", change(...rates));
}
