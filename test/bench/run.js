// npm run bench -- [PART...] [--alone] [--workload NAME]... [--warmup 120] [--seconds 10]
// --warmup is the longest that a server is warmed for. MOCKWRIGHT_BENCH_CLI names another build's dist/cli.js.
import { execFileSync } from 'node:child_process';
import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { bystander } from './figures/bystander.js';
import { dashboard } from './figures/dashboard.js';
import { dropIn } from './figures/drop-in.js';
import { fastPaths } from './figures/fast-paths.js';
import { memory } from './figures/memory.js';
import { openApi } from './figures/openapi.js';
import { recovery } from './figures/recovery.js';
import { redis } from './figures/redis.js';
import { scaling } from './figures/scaling.js';
import { spaces } from './figures/spaces.js';
import { startUp } from './figures/start-up.js';
import { state } from './figures/state.js';
import { throughput } from './figures/throughput.js';
import { validation } from './figures/validation.js';
import { workloads } from './workloads.js';

const parts = {
  throughput,
  'fast-paths': fastPaths,
  state,
  bystander,
  validation,
  openapi: openApi,
  'drop-in': dropIn,
  dashboard,
  'start-up': startUp,
  memory,
  spaces,
  recovery,
  scaling,
  redis,
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    alone: { type: 'boolean' },
    workload: { type: 'string', multiple: true },
    warmup: { type: 'string', default: '120' },
    seconds: { type: 'string', default: '10' },
  },
});

function refuseUnknown(kind, names, known) {
  const unknown = names.find((name) => !Object.hasOwn(known, name));
  if (unknown)
    throw new Error(`there is no ${kind} "${unknown}"; the ${kind}s are ${Object.keys(known).join(', ')}`);
}
refuseUnknown('part', positionals, parts);
refuseUnknown('workload', values.workload ?? [], workloads);

function report(title, figure, required, met) {
  console.log(
    `${title.padEnd(72)} ${figure}${required ? `   (required: ${required}; ${met ? 'met' : 'MISSED'})` : ''}`,
  );
  if (required && !met) process.exitCode = 1;
}

if (!process.env.MOCKWRIGHT_BENCH_CLI)
  execFileSync(process.execPath, ['scripts/build.js'], { stdio: 'inherit' });
console.log(`Node ${process.versions.node}, ${availableParallelism()} cores of ${cpus()[0].model}`);
for (const name of positionals.length > 0 ? positionals : Object.keys(parts))
  await parts[name](values, report);
