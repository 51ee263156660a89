import { control } from '../client.js';
import { whole } from '../numbers.js';
import { withServer } from '../process.js';
import { ready, turn } from '../rates.js';
import { jsonMock, mockwright } from '../servers/mockwright.js';
import { checkAnswer, checkAnswers, chosenWorkloads, everyday, workloads } from '../workloads.js';
import { wrk } from '../wrk.js';

export const MOST_MB = 300;
/** Flat: the peak of the last third is within this factor of the peak of the middle third. */
const FLAT = 1.1;
const CALLS = 1_000_000;
const CYCLES = 20_000;

export function judgeMemory(report, title, samples) {
  const third = Math.floor(samples.length / 3);
  const peaks = [samples.slice(0, third), samples.slice(third, -third), samples.slice(-third)].map((part) =>
    Math.max(...part),
  );
  const met = Math.max(...peaks) < MOST_MB && peaks[2] <= peaks[1] * FLAT;
  report(`${title} (peak of each third)`, `${peaks.map(whole).join(', ')} MB`, `${MOST_MB} MB, flat`, met);
}

async function overManyCalls(report, title, mocks, workload) {
  await withServer(mockwright, mocks, async ({ port, until, memoryMb }) => {
    await until(() => checkAnswers(port, workload));
    const samples = [];
    for (let calls = 0; calls < CALLS && samples.length < 300; samples.push(memoryMb())) {
      calls += (await wrk(port, workload, 2)).requests;
    }
    await checkAnswers(port, workload);
    judgeMemory(report, `memory over a million ${title}`, samples);
  });
}

/** Each third lasts `seconds`. */
function onEverydayRow(report, workload, { seconds }) {
  return withServer(mockwright, mockwright.mocks.everyday(), async (server) => {
    const running = { ...server, server: mockwright, workload };
    await ready(running);
    const samples = [];
    for (; samples.length < 3 * seconds; samples.push(server.memoryMb())) await turn(running, 1);
    judgeMemory(report, `memory on ${workload.title}`, samples);
  });
}

/** Long texts take another way into and out of the isolate, and fill the journal to its limit in bytes. */
const longEcho = {
  mocks: [{ method: 'POST', path: '/orders', response: 'req => req.json' }],
  workload: {
    ...workloads.json,
    body: JSON.stringify({ id: '@ID@', note: 'n'.repeat(12_000) }),
    expected: ['"@ID@"'],
  },
};

export async function memory(options, report) {
  for (const workload of chosenWorkloads(options, everyday)) await onEverydayRow(report, workload, options);
  if (options.workload) return;
  await overManyCalls(report, 'scripted SOAP calls', mockwright.mocks.soap(), workloads.soap);
  await overManyCalls(report, 'scripted echoes of 12 KB', longEcho.mocks, longEcho.workload);

  await withServer(mockwright, mockwright.mocks.static(), async ({ port, controlPort, until, memoryMb }) => {
    await until(() => checkAnswers(port, workloads.static));
    const samples = [];
    for (let n = 0; n < CYCLES; n++) {
      await control(controlPort, 'POST', '/api/mocks', jsonMock(n));
      await checkAnswer(port, workloads.json, n);
      await control(controlPort, 'DELETE', `/api/mocks/op${n}`);
      if (n % 200 === 0) samples.push(memoryMb());
    }
    judgeMemory(report, 'memory over 20,000 cycles of add, call and remove', samples);
  });
}
