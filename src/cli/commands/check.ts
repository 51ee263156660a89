import { resolve } from 'node:path';
import { loadPaths } from '../../config/load-paths.js';
import { formatProblem, Refusal } from '../../model/errors.js';
import { compatSetup } from '../../server/compat-setup.js';
import { createEngine } from '../../server/create-engine.js';
import { DEFAULT_CONTROL_PORT } from '../../server/server-options.js';
import { counted } from '../counted.js';
import { toServerOptions } from '../to-server-options.js';
import type { Invocation } from './command.js';

export async function run(invocation: Invocation): Promise<number> {
  const { files, flags, log } = invocation;
  const compat = await compatSetup(toServerOptions(invocation), resolve(flags.root ?? '.'));
  const loaded = await loadPaths(files, { root: flags.root, port: flags.port, reader: compat?.reader });
  const { engine } = createEngine({ controlPort: DEFAULT_CONTROL_PORT, ...toServerOptions(invocation) });
  const checked = await engine.mocks.check(loaded.inputs).finally(() => engine.close());
  for (const warning of [...loaded.warnings, ...checked.warnings]) log.warn(formatProblem(warning));
  const problems = [...loaded.problems, ...checked.problems];
  if (problems.length > 0) throw new Refusal('invalid', problems);
  if (loaded.inputs.length === 0) log.warn('found no mocks');
  log.info(`${counted(loaded.inputs.length, 'mock')}, no faults`);
  return 0;
}
