import { resolve } from 'node:path';
import { mapTexts, literalTemplate } from '../contracts/format/fill.js';
import { readSuite, type Suite } from '../contracts/format/read-suite.js';
import { rehearse } from '../contracts/format/rehearse.js';
import { bench, type BenchReport } from '../contracts/bench.js';
import { Judge } from '../contracts/checks/judge.js';
import { type ContractResult, failsTheRun } from '../contracts/contract-result.js';
import { nativeMocks } from '../contracts/export/native-mocks.js';
import { Journey } from '../contracts/journey.js';
import { loadSuites } from '../contracts/load-suites.js';
import { Provider } from '../contracts/provider.js';
import { refuseFaults, runSuites, upToContract } from '../contracts/run-suites.js';
import type { Engine } from '../engine/engine.js';
import { DiskFiles } from '../engine/registry/disk-files.js';
import { type Problem, Refusal } from '../base/errors.js';
import type { Json } from '../json/json.js';
import { createEngine } from '../server/create-engine.js';
import { FORMATS } from '../server/formats.js';
import { ContractError } from './contract-error.js';
import type { Contract, ContractOptions, Contracts, Mock } from './library-types.js';
import { MockwrightError } from './mockwright-error.js';

/** What the library's contract functions share. */
export class ContractSession {
  readonly #engine: Engine;
  readonly #journey: Journey;

  constructor(private readonly options: ContractOptions) {
    for (const [name, least] of Object.entries({ run: 0, runs: 1, concurrency: 1 })) {
      const given = (options as Record<string, unknown>)[name] ?? least;
      if (!Number.isInteger(given) || Number(given) < least)
        throw new MockwrightError(`${name} must be a whole number of at least ${least}`);
    }
    this.#engine = createEngine({ limits: options.limits }).engine;
    const provider = new Provider(options, this.#engine.options.limits.bodyBytes);
    this.#journey = new Journey(provider, new Judge(this.#engine), options, options.run ?? 1);
  }

  get values(): Record<string, unknown> {
    return this.#journey.values.context.values;
  }

  async testOne(contract: Contract): Promise<ContractResult> {
    const [suite] = (await this.#runnable([contract])) as [Suite];
    await this.#journey.enter(suite);
    const result = await this.#journey.test(suite, suite.contracts[0] as Suite['contracts'][number]);
    passed([result]);
    return result;
  }

  async testAll(contracts: Contracts): Promise<ContractResult[]> {
    const results: ContractResult[] = [];
    for await (const result of runSuites(this.#engine, await this.#runnable(contracts), this.options))
      results.push(result);
    return passed(results);
  }

  async bench(contracts: Contracts): Promise<BenchReport> {
    const report = await bench(this.#engine, await this.#runnable(contracts), this.options);
    passed(report.trial);
    return report;
  }

  async mocks(contracts: Contracts): Promise<Mock[]> {
    const { suites: given, problems } = await this.#read(contracts).catch(rethrow);
    const values = mapTexts((this.options.values ?? {}) as Json, (text) =>
      literalTemplate(text),
    ) as Suite['values'];
    const suites = given.map((suite) => ({ ...suite, values: { ...suite.values, ...values } }));
    for (const suite of problems.length > 0 ? [] : suites) problems.push(...(await rehearse(suite)).problems);
    if (problems.length > 0) throw MockwrightError.of(problems);
    return [...(await nativeMocks(suites)).values()].flat();
  }

  close(): Promise<void> {
    return this.#engine.close();
  }

  async #runnable(contracts: Contracts): Promise<readonly Suite[]> {
    try {
      const { suites, problems } = await this.#read(contracts);
      await refuseFaults(this.#engine, suites, this.options, problems);
      return upToContract(suites, this.options.contract);
    } catch (error) {
      return rethrow(error);
    }
  }

  async #read(contracts: Contracts): Promise<{ suites: Suite[]; problems: Problem[] }> {
    if (typeof contracts === 'string') return loadSuites([contracts], FORMATS);
    const { headers, root = '.' } = this.options;
    if (contracts.length === 0)
      throw new Refusal('invalid', 'the list of contracts is empty, so nothing would be tested');
    const source = { baseDir: resolve(root) };
    const { suite, problems } = await readSuite(
      { headers, contracts },
      source,
      new DiskFiles(),
      this.#journey.values.names,
    );
    return { suites: [suite], problems };
  }
}

function rethrow(error: unknown): never {
  throw error instanceof Refusal ? MockwrightError.of(error.problems) : error;
}

function passed(results: ContractResult[]): ContractResult[] {
  if (results.some(failsTheRun)) throw new ContractError(results);
  return results;
}
