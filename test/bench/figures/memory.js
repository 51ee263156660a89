import { whole } from '../numbers.js';
import { withServer } from '../process.js';
import { jsonMock, mockwright } from '../servers/mockwright.js';
import { checkAnswer, checkAnswers, workloads } from '../workloads.js';
import { wrk } from '../wrk.js';

export const MOST_MB = 300;
/** Flat: the peak of the last third is within this factor of the peak of the middle third. */
const FLAT = 1.1;
const CALLS = 1_000_000;
const CYCLES = 20_000;

function judge(report, title, samples) {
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
    judge(report, `memory over a million ${title}`, samples);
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

export async function memory(_options, report) {
  await overManyCalls(report, 'scripted SOAP calls', mockwright.mocks.soap(), workloads.soap);
  await overManyCalls(report, 'scripted echoes of 12 KB', longEcho.mocks, longEcho.workload);

  await withServer(mockwright, mockwright.mocks.static(), async ({ port, controlPort, until, memoryMb }) => {
    await until(() => checkAnswers(port, workloads.static));
    const control = async (method, path, body) => {
      const response = await fetch(`http://127.0.0.1:${controlPort}/api/mocks${path}`, { method, body });
      const text = await response.text();
      if (!response.ok) throw new Error(text);
    };
    const samples = [];
    for (let n = 0; n < CYCLES; n++) {
      await control('POST', '', JSON.stringify(jsonMock(n)));
      await checkAnswer(port, workloads.json, n);
      await control('DELETE', `/op${n}`);
      if (n % 200 === 0) samples.push(memoryMb());
    }
    judge(report, 'memory over 20,000 cycles of add, call and remove', samples);
  });
}
