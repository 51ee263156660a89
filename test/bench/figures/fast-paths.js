import { change, whole } from '../numbers.js';
import { takeTurns, warmUp, withServers } from '../rates.js';
import { mockwright } from '../servers/mockwright.js';
import { chosenWorkloads, everyday } from '../workloads.js';
import { firstAnswer, ownPathWorkload, scriptedOnOwnPaths } from './start-up.js';

const FAST_PATHS = ['quick-http', 'run-ahead', 'job-batches', 'quick-xml'];

export async function fastPaths(options, report) {
  await onEverydayRows(options, report);
  await atStartUp(report);
}

async function atStartUp(report) {
  const match = { headers: { 'x-user': { not: { regex: '^\\p{IsGreek}' } } } };
  for (const [name, title, mocks] of [
    ['quick-yaml', '5,000 scripted mocks', scriptedOnOwnPaths(5000)],
    ['script-shapes', '5,000 scripted mocks', scriptedOnOwnPaths(5000)],
    [
      'known-ranges',
      '50 patterns that name a Unicode script',
      scriptedOnOwnPaths(50).map((mock) => ({ ...mock, match: structuredClone(match) })),
    ],
  ]) {
    const on = await firstAnswer(mocks, ownPathWorkload);
    const off = await firstAnswer(mocks, ownPathWorkload, 0, { MOCKWRIGHT_FAST_PATHS_OFF: name });
    report(
      `first answer, ${title}: all fast paths → without ${name}`,
      `${whole(on.ms)} → ${whole(off.ms)} ms`,
    );
  }
}

function onEverydayRows(options, report) {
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
