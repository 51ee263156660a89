import { withServer } from '../process.js';
import { mockserver } from '../servers/mockserver.js';
import { mockwright } from '../servers/mockwright.js';
import { mountebank } from '../servers/mountebank.js';
import { wiremock } from '../servers/wiremock.js';
import { checkAnswers, workloads } from '../workloads.js';
import { wrk } from '../wrk.js';

export const whole = (number) => Math.round(number).toLocaleString('en');

/** Calls a second after a warm-up, with the answers checked before and after. */
export function measureRate(server, mocks, workload, { warmup, seconds }) {
  return withServer(server, mocks, async ({ port, until }) => {
    await until(() => checkAnswers(port, workload), 250);
    await wrk(port, workload, warmup);
    const { rate, wrong } = await wrk(port, workload, seconds);
    if (wrong > 0) throw new Error(`${server.name} gave ${wrong} errors on ${workload.title}`);
    await checkAnswers(port, workload);
    return rate;
  });
}

export async function throughput(options, report) {
  for (const [key, workload] of Object.entries(workloads)) {
    if (options.workload && !options.workload.includes(key)) continue;
    const rates = [];
    for (const server of options.alone ? [mockwright] : [mockwright, wiremock, mockserver, mountebank]) {
      rates.push(await measureRate(server, server.mocks[key](), workload, options));
      report(`${workload.title}: ${server.name}`, `${whole(rates.at(-1))}/s`);
    }
    if (options.alone) continue;
    const ratio = rates[0] / Math.max(...rates.slice(1));
    report(
      `${workload.title}: against the best peer`,
      `${ratio.toFixed(1)}×`,
      `${workload.required}×`,
      ratio >= workload.required,
    );
  }
}
