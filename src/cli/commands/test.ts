import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { bench } from '../../contracts/bench.js';
import { type ContractResult, failsTheRun } from '../../contracts/contract-result.js';
import { loadSuites } from '../../contracts/load-suites.js';
import { junitXml } from '../../contracts/report/junit.js';
import { refuseFaults, runSuites } from '../../contracts/run-suites.js';
import { messageOf, Refusal } from '../../base/errors.js';
import { createEngine } from '../../server/create-engine.js';
import { FORMATS } from '../../server/formats.js';
import { firstSignal } from '../first-signal.js';
import { ContractLog } from '../log/contract-log.js';
import { readAuthorities } from '../read-authorities.js';
import { toServerOptions } from '../to-server-options.js';
import type { Invocation } from './command.js';

export async function run(invocation: Invocation): Promise<number> {
  const { files, flags } = invocation;
  const stray = (['duration', 'concurrency'] as const).find((key) => key in flags && !flags.bench);
  if (stray) throw new Refusal('invalid', `--${stray}: is for a benchmark; add --bench`);
  const options = { ...flags, ca: readAuthorities(flags.ca) };
  const report = new ContractLog(flags.color, !flags.bench && (flags.runs ?? 1) > 1);
  const { suites, problems } = await loadSuites(files, FORMATS);
  const { engine } = createEngine(toServerOptions(invocation));
  const results: ContractResult[] = [];
  let benchErrors = 0;
  try {
    await refuseFaults(engine, suites, options, problems);
    if (flags.bench) {
      const interrupt = new AbortController();
      void firstSignal().then(() => interrupt.abort());
      const measured = await bench(engine, suites, { ...options, signal: interrupt.signal });
      results.push(...measured.trial);
      for (const result of results) report.result(result);
      report.summary(results);
      report.bench(measured);
      benchErrors = measured.journey.errors;
    } else {
      for await (const result of runSuites(engine, suites, options)) results.push(report.result(result));
      report.summary(results);
    }
  } finally {
    await engine.close();
  }
  if (flags.junit !== undefined) writeReport(flags.junit, junitXml(results));
  return results.some(failsTheRun) || benchErrors > 0 ? 1 : 0;
}

function writeReport(file: string, xml: string): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, xml);
  } catch (error) {
    throw new Refusal('invalid', `--junit: ${messageOf(error)}`);
  }
}
