import { whole } from '../numbers.js';
import { measureRates } from '../rates.js';
import { mockserver } from '../servers/mockserver.js';
import { mockwright } from '../servers/mockwright.js';
import { mountebank } from '../servers/mountebank.js';
import { wiremock } from '../servers/wiremock.js';
import { chosenWorkloads } from '../workloads.js';

export async function throughput(options, report) {
  const servers = options.alone ? [mockwright] : [mockwright, wiremock, mockserver, mountebank];
  for (const [key, workload] of chosenWorkloads(options)) {
    const contenders = servers.map((server) => ({ server, mocks: server.mocks[key]() }));
    const rates = await measureRates(contenders, workload, options);
    servers.forEach(({ name }, at) => report(`${workload.title}: ${name}`, `${whole(rates[at])}/s`));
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
