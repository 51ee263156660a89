import { createHistogram } from 'node:perf_hooks';
import { describeMismatch } from '../model/mismatch.js';
import { type ContractResult, failsTheRun } from './contract-result.js';

export interface BenchFigures {
  name: string;
  count: number;
  errors: number;
  /** From 0 to 1. */
  errorShare: number;
  firstError?: string;
  /** Of what got a response, in milliseconds, to three significant digits. Absent if nothing did. */
  latency?: Record<'min' | 'p50' | 'p90' | 'p95' | 'p99' | 'max', number>;
}

/** Counts calls in constant memory. */
export class Tally {
  readonly #microseconds = createHistogram();
  #count = 0;
  #errors = 0;
  #firstError: string | undefined;

  constructor(private readonly name: string) {}

  addResult(result: ContractResult): ContractResult {
    this.#add([result], result.outcome === 'passed' ? undefined : result);
    return result;
  }

  addJourney(results: readonly ContractResult[]): void {
    this.#add(
      results.filter(({ optional, status }) => !optional || status !== undefined),
      results.find(failsTheRun),
    );
  }

  figures(): BenchFigures {
    const times = this.#microseconds;
    const at = (percentile: number): number => times.percentile(percentile) / 1000;
    return {
      name: this.name,
      count: this.#count,
      errors: this.#errors,
      errorShare: this.#errors / (this.#count || 1),
      firstError: this.#firstError,
      latency:
        times.count > 0
          ? {
              min: times.min / 1000,
              p50: at(50),
              p90: at(90),
              p95: at(95),
              p99: at(99),
              max: times.max / 1000,
            }
          : undefined,
    };
  }

  #add(calls: readonly ContractResult[], failure: ContractResult | undefined): void {
    this.#count++;
    if (calls.every(({ status }) => status !== undefined)) {
      const ms = calls.reduce((sum, { durationMs }) => sum + durationMs, 0);
      this.#microseconds.record(Math.max(1, Math.round(ms * 1000)));
    }
    if (!failure) return;
    this.#errors++;
    this.#firstError ??= failure.error ?? failure.differences.map(describeMismatch).join('; ');
  }
}
