import { median, whole } from '../numbers.js';
import { withServer } from '../process.js';
import { mockwright } from '../servers/mockwright.js';
import { checkAnswer, soapRequest, workloads } from '../workloads.js';
import { firstAnswer, ownPathWorkload, scriptedOnOwnPaths } from './start-up.js';

/** "About ten times." */
export const MOST = 12;
const LINES_PER_MB = 8100;
/** Cold code would slow the small call most, and so flatter the ratio. */
const WARM_UP_CALLS = 10;
const TIMED_CALLS = 15;

function oneLargeCall(megabytes) {
  const workload = { ...workloads.soap, body: soapRequest(LINES_PER_MB * megabytes) };
  return withServer(mockwright, mockwright.mocks.soap(), async ({ port, until, memoryMb }) => {
    await until(() => checkAnswer(port, workload, 19));
    const times = [];
    for (let run = 0; run < WARM_UP_CALLS + TIMED_CALLS; run++) {
      const started = performance.now();
      await checkAnswer(port, workload, 19);
      times.push(performance.now() - started);
    }
    return { ms: median(times.slice(WARM_UP_CALLS)), mb: memoryMb('VmHWM') };
  });
}

export async function scaling(_options, report) {
  const compare = (title, small, large) => {
    const figure = `${whole(small.ms)} → ${whole(large.ms)} ms, ${whole(small.mb)} → ${whole(large.mb)} MB`;
    report(title, figure, 'about 10×', large.ms / small.ms <= MOST && large.mb / small.mb <= MOST);
  };
  compare('a SOAP call of 1 MB → 10 MB', await oneLargeCall(1), await oneLargeCall(10));
  const start = (count) => firstAnswer(scriptedOnOwnPaths(count), ownPathWorkload, count - 1);
  compare('start with 2,000 → 20,000 scripted mocks', await start(2000), await start(20_000));
}
