import { control } from '../client.js';
import { withServer } from '../process.js';
import { mockwright } from '../servers/mockwright.js';
import { checkAnswers, workloads } from '../workloads.js';
import { judgeMemory } from './memory.js';

const SPACES = 10_000;
const TIMED = 500;
const MOST_MS = 5;

const counter = { path: '/count', response: '(req, { state }) => (state.n = (state.n ?? 0) + 1)' };

async function inSpace(controlPort, use) {
  const { id } = JSON.parse(await control(controlPort, 'POST', '/api/spaces'));
  await use?.(id);
  await control(controlPort, 'DELETE', `/api/spaces/${id}`);
}

export async function spaces(_options, report) {
  for (const name of ['static', 'paths']) {
    const mocks = mockwright.mocks[name]();
    await withServer(mockwright, mocks, async ({ port, controlPort, until }) => {
      await until(() => checkAnswers(port, workloads[name]));
      const started = performance.now();
      for (let n = 0; n < TIMED; n++) await inSpace(controlPort);
      const ms = (performance.now() - started) / TIMED;
      report(
        `making and ending a space, beside ${mocks.length} mocks`,
        `${ms.toFixed(1)} ms`,
        `${MOST_MS} ms`,
        ms < MOST_MS,
      );
    });
  }

  await withServer(mockwright, [...mockwright.mocks.static(), counter], async (server) => {
    const { port, controlPort, until, memoryMb } = server;
    await until(() => checkAnswers(port, workloads.static));
    const samples = [];
    for (let n = 0; n < SPACES; n++) {
      await inSpace(controlPort, async (id) => {
        await control(controlPort, 'POST', `/spaces/${id}/api/mocks`, { ...counter, path: '/own' });
        await control(port, 'GET', `/__spaces/${id}/own`);
        const count = await control(port, 'GET', `/__spaces/${id}/count`);
        if (count !== '2') throw new Error(`a new space counted ${count}`);
      });
      if (n % 100 === 0) samples.push(memoryMb());
    }
    judgeMemory(report, 'memory over 10,000 spaces, each with a mock, calls and state', samples);
  });
}
