import type { Suite } from './format/read-suite.js';
import type { Engine } from '../engine/engine.js';
import { messageOf, FieldError, formatField, type Problem, Refusal } from '../base/errors.js';
import { nearestWord } from '../base/nearest-word.js';
import { Judge } from './checks/judge.js';
import { identityFor } from './client-identity.js';
import type { ContractResult } from './contract-result.js';
import { Journey, type JourneyOptions } from './journey.js';
import { Provider, providerUrl } from './provider.js';

export interface RunOptions extends JourneyOptions {
  /** The number of the first run, which contracts insert as `{{ run }}`. The default is 1. */
  run?: number;
  /** How many times the contracts are run. */
  runs?: number;
  /** The name of the contract to stop after. A benchmark runs those before it once, and repeats it alone. */
  contract?: string;
}

/** Finds, before anything is sent, all that would keep the suites from running. @throws Refusal */
export async function refuseFaults(
  engine: Engine,
  suites: readonly Suite[],
  options: JourneyOptions,
  found: readonly Problem[],
): Promise<void> {
  const problems = [...found];
  try {
    identityFor(options);
  } catch (error) {
    if (!(error instanceof FieldError)) throw error;
    problems.push({ field: formatField(error.field), message: error.message });
  }
  for (const suite of suites) {
    problems.push(...(await new Judge(engine).problems(suite)));
    try {
      if (found.length === 0)
        for (const { target = suite.target } of suite.contracts) providerUrl(target, options);
    } catch (error) {
      problems.push({ file: suite.source.file, message: messageOf(error) });
    }
  }
  if (problems.length > 0) throw new Refusal('invalid', withoutRepeats(problems));
}

/** A faulty template is found when the file is read, and again when its condition is compiled. */
export function withoutRepeats(problems: readonly Problem[]): Problem[] {
  const seen = new Set<string>();
  return problems.filter(({ file, message, field = '' }) => {
    const key = JSON.stringify([file, message, field.replace(/\.match\b.*/, '')]);
    const isRepeat = seen.has(key) && field.endsWith('.match');
    seen.add(key);
    return !isRepeat;
  });
}

/** The suite that has the named contract, cut off after it. @throws Refusal */
export function upToContract(suites: readonly Suite[], name: string | undefined): readonly Suite[] {
  if (name === undefined) return suites;
  for (const suite of suites) {
    const at = suite.contracts.findIndex((contract) => contract.name === name);
    if (at >= 0) return [{ ...suite, contracts: suite.contracts.slice(0, at + 1) }];
  }
  const names = suites.flatMap(({ contracts }) => contracts.map((contract) => contract.name));
  const nearest = nearestWord(name, names);
  const remedy = nearest ? `did you mean "${nearest}"?` : `use one of ${names.join(', ')}`;
  throw new Refusal('invalid', `there is no contract "${name}"; ${remedy}`);
}

/** Runs each suite's contracts in order. A suite begins each run with nothing captured. */
export async function* runSuites(
  engine: Engine,
  suites: readonly Suite[],
  options: RunOptions,
): AsyncGenerator<ContractResult> {
  const { run: first = 1, runs = 1 } = options;
  const provider = new Provider(options, engine.options.limits.bodyBytes);
  const chosen = upToContract(suites, options.contract);
  for (let run = first; run < first + runs; run++) {
    for (const suite of chosen) {
      const journey = new Journey(provider, new Judge(engine), options, run);
      await journey.enter(suite);
      for (const contract of suite.contracts) yield await journey.test(suite, contract);
    }
  }
}
