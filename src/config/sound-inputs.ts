import type { Engine } from '../engine/engine.js';
import { formatProblem, Refusal } from '../base/errors.js';
import type { Log } from '../base/log.js';
import type { MockInput } from '../model/mock-input.js';
import type { Loaded } from './loaded.js';

/** @throws Refusal for files that did not load, with the faults of the mocks that did, so that all show at once. */
export async function soundInputs(engine: Engine, loaded: Loaded, log: Log): Promise<MockInput[]> {
  const { inputs, problems, warnings } = loaded;
  for (const warning of warnings) log.warn(formatProblem(warning));
  if (problems.length === 0) return inputs;
  throw new Refusal('invalid', [...problems, ...(await engine.mocks.check(inputs)).problems]);
}
