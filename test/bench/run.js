// npm run bench -- [PART...] [--alone] [--workload NAME]... [--warmup 25] [--seconds 18]
import { execFileSync } from 'node:child_process';
import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { dashboard } from './figures/dashboard.js';
import { dropIn } from './figures/drop-in.js';
import { memory } from './figures/memory.js';
import { recovery } from './figures/recovery.js';
import { redis } from './figures/redis.js';
import { scaling } from './figures/scaling.js';
import { startUp } from './figures/start-up.js';
import { throughput } from './figures/throughput.js';
import { traceHeader } from './figures/trace-header.js';
import { validation } from './figures/validation.js';

const parts = {
  throughput,
  validation,
  'drop-in': dropIn,
  'trace-header': traceHeader,
  dashboard,
  'start-up': startUp,
  memory,
  recovery,
  scaling,
  redis,
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    alone: { type: 'boolean' },
    workload: { type: 'string', multiple: true },
    warmup: { type: 'string', default: '25' },
    seconds: { type: 'string', default: '18' },
  },
});
const unknown = positionals.find((name) => !Object.hasOwn(parts, name));
if (unknown) throw new Error(`there is no part "${unknown}"; the parts are ${Object.keys(parts).join(', ')}`);

function report(title, figure, required, met) {
  console.log(
    `${title.padEnd(72)} ${figure}${required ? `   (required: ${required}; ${met ? 'met' : 'MISSED'})` : ''}`,
  );
  if (required && !met) process.exitCode = 1;
}

execFileSync(process.execPath, ['scripts/build.js'], { stdio: 'inherit' });
console.log(`Node ${process.versions.node}, ${availableParallelism()} cores of ${cpus()[0].model}`);
for (const name of positionals.length > 0 ? positionals : Object.keys(parts))
  await parts[name](values, report);
