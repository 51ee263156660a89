import type { BenchOptions, BenchReport } from '../contracts/bench.js';
import type { ContractResult } from '../contracts/contract-result.js';
import type { JourneyOptions } from '../contracts/journey.js';
import type { Untyped } from '../sandbox/script-types.js';
import type { ContractSession } from './contract-session.js';
import type { Contract, ContractOptions, Contracts, ContractSettings, Mock } from './library-types.js';

// Loaded on first use, so that a program that only needs the client does not pay for the engine.
const open = async (options: ContractOptions): Promise<ContractSession> =>
  new (await import('./contract-session.js')).ContractSession(options);

async function inSession<T>(
  options: ContractOptions,
  task: (session: ContractSession) => Promise<T>,
): Promise<T> {
  const session = await open(options);
  return task(session).finally(() => session.close());
}

/** Runs every contract, in order. Rejects with a `ContractError` that names all that failed. */
export function testContracts(
  contracts: Contracts,
  options: ContractOptions = {},
): Promise<ContractResult[]> {
  return inSession(options, (session) => session.testAll(contracts));
}

/** Tests the contracts once, as {@link testContracts} does, and then repeats and times them. */
export function benchContracts(
  contracts: Contracts,
  options: ContractSettings & BenchOptions = {},
): Promise<BenchReport> {
  return inSession(options, (session) => session.bench(contracts));
}

/** The mocks that serve the contracts' examples, for `startServer` or `addMocks`. */
export function contractMocks(
  contracts: Contracts,
  options: ContractSettings & Pick<JourneyOptions, 'values'> = {},
): Promise<Mock[]> {
  return inSession(options, (session) => session.mocks(contracts));
}

/** Tests one contract at a time, each in a test of its own. What one captures is there for the next. */
export class ContractRunner implements AsyncDisposable {
  #session: ContractSession | undefined;
  #opening: Promise<ContractSession> | undefined;

  constructor(private readonly options: Omit<ContractOptions, 'runs' | 'contract'> = {}) {}

  /** The given values, and those captured so far. */
  get values(): Readonly<Record<string, Untyped>> {
    return this.#session?.values ?? this.options.values ?? {};
  }

  /** Rejects with a `ContractError` that says what differed, unless the contract is optional. */
  async test(contract: Contract): Promise<ContractResult> {
    this.#session = await (this.#opening ??= open(this.options));
    return this.#session.testOne(contract);
  }

  /** Ends the sandbox workers. */
  async close(): Promise<void> {
    await (await this.#opening)?.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
