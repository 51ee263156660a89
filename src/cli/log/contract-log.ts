import colors from 'picocolors';
import type { BenchReport } from '../../contracts/bench.js';
import { type ContractResult, failsTheRun } from '../../contracts/contract-result.js';
import { explainResult } from '../../contracts/report/explain-result.js';
import { alignColumns } from '../align-columns.js';
import { counted } from '../counted.js';
import { printable } from './printable.js';

const PERCENTILES = ['min', 'p50', 'p90', 'p95', 'p99', 'max'] as const;

const milliseconds = (ms: number): string => `${ms.toFixed(ms < 10 ? 2 : ms < 100 ? 1 : 0)}ms`;

/** The report of `mockwright test`, on stdout. */
export class ContractLog {
  readonly #colors;
  #heading: string | undefined;

  constructor(
    color: boolean | undefined,
    private readonly severalRuns: boolean,
  ) {
    const isWanted = process.stdout.isTTY || Boolean(process.env.FORCE_COLOR);
    this.#colors = colors.createColors(color ?? (isWanted && colors.isColorSupported));
    // The run goes on when its reader, such as `head`, has left.
    process.stdout.on('error', () => undefined);
  }

  result(result: ContractResult): ContractResult {
    const { green, red, yellow, dim, bold } = this.#colors;
    const { name, file = '', line, run, outcome, optional, request, durationMs } = result;
    const heading = printable(this.severalRuns ? `${file}, run ${run}` : file);
    if (heading !== this.#heading) this.#print(bold((this.#heading = heading)));
    const mark = outcome === 'passed' ? green('✓') : optional ? yellow('!') : red('✗');
    const notes = [
      request !== undefined && milliseconds(durationMs),
      outcome !== 'passed' && optional && 'optional',
      line !== undefined && printable(`${file}:${line}`),
    ];
    this.#print(`  ${mark} ${printable(name)}  ${dim(notes.filter(Boolean).join('  '))}`);
    const shown = outcome === 'passed' ? { ...result, request: undefined } : result;
    for (const text of explainResult(shown, { plain: printable, dim, expected: green, actual: red }))
      this.#print(`      ${text}`);
    return result;
  }

  summary(results: readonly ContractResult[]): void {
    const { green, red, yellow } = this.#colors;
    const part = (words: string, paint: typeof red, test: (result: ContractResult) => boolean): string[] =>
      results.some(test) ? [paint(`${results.filter(test).length} ${words}`)] : [];
    const parts = [
      ...part('passed', green, ({ outcome }) => outcome === 'passed'),
      ...part('failed', red, (result) => failsTheRun(result) && result.outcome === 'failed'),
      ...part('not sent', red, (result) => failsTheRun(result) && result.outcome === 'blocked'),
      ...part('optional did not pass', yellow, ({ outcome, optional }) => outcome !== 'passed' && optional),
    ];
    this.#print(`\n${counted(results.length, 'contract')}: ${parts.join(', ')}`);
  }

  bench({ runs, elapsedMs, contracts, journey }: BenchReport): void {
    if (runs === 0) return this.#print('Nothing was measured: a benchmark needs contracts that pass.');
    const figures = contracts.length > 1 ? [...contracts, journey] : contracts;
    const rows = figures.map(({ name, count, errors, errorShare, latency }) => [
      printable(name),
      String(count),
      `${errors} (${(errorShare * 100).toFixed(1)}%)`,
      ...PERCENTILES.map((key) => (latency ? milliseconds(latency[key]) : '-')),
    ]);
    const seconds = elapsedMs / 1000;
    this.#print(
      `\n${counted(runs, 'run')} in ${seconds.toFixed(2)}s, ${(runs / seconds).toFixed(1)} a second`,
    );
    for (const line of alignColumns([['contract', 'count', 'errors', ...PERCENTILES], ...rows]))
      this.#print(line);
    for (const { name, firstError } of contracts)
      if (firstError) this.#print(this.#colors.red(printable(`first error of ${name}: ${firstError}`)));
  }

  #print(line: string): void {
    process.stdout.write(`${line}\n`);
  }
}
