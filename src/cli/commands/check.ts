import { resolve } from 'node:path';
import type { Suite } from '../../contracts/format/read-suite.js';
import { loadPaths } from '../../config/load-paths.js';
import { Judge } from '../../contracts/checks/judge.js';
import { suiteCollector } from '../../contracts/load-suites.js';
import { withoutRepeats } from '../../contracts/run-suites.js';
import { formatProblem, Refusal } from '../../base/errors.js';
import { compatSetup } from '../../server/compat-setup.js';
import { createEngine } from '../../server/create-engine.js';
import { DEFAULT_CONTROL_PORT } from '../../server/server-options.js';
import { FORMATS } from '../../server/formats.js';
import { displayPath } from '../../config/display-path.js';
import { DiskFiles, FileBatch } from '../../engine/registry/disk-files.js';
import { checkMock } from '../../model/check/check-mock.js';
import type { MockInput } from '../../model/mock-input.js';
import { describedFlaws, descriptionFile } from '../../service/described-service.js';
import { counted } from '../counted.js';
import { toServerOptions } from '../to-server-options.js';
import type { Invocation } from './command.js';

export async function run(invocation: Invocation): Promise<number> {
  const { files, flags, log } = invocation;
  const compat = await compatSetup(toServerOptions(invocation), resolve(flags.root ?? '.'));
  const suites: Suite[] = [];
  const preferred = compat?.format ?? suiteCollector(suites);
  const loaded = await loadPaths(files, { root: flags.root, port: flags.port, formats: FORMATS, preferred });
  const { engine } = createEngine({ controlPort: DEFAULT_CONTROL_PORT, ...toServerOptions(invocation) });
  const [checked, ...inContracts] = await Promise.all([
    engine.mocks.check(loaded.inputs),
    ...suites.map((suite) => new Judge(engine).problems(suite)),
  ]).finally(() => engine.close());
  for (const warning of [...loaded.warnings, ...checked.warnings]) log.warn(formatProblem(warning));
  const problems = withoutRepeats([...loaded.problems, ...inContracts.flat(), ...checked.problems]);
  if (problems.length > 0) throw new Refusal('invalid', problems);
  await warnOfFlaws(loaded.inputs, log);
  if (loaded.inputs.length === 0) log.warn('found no mocks');
  const contracts = suites.flatMap((suite) => suite.contracts).length;
  log.info(
    `${contracts > 0 ? `${counted(contracts, 'contract')}, ` : ''}${counted(loaded.inputs.length, 'mock')}, no faults`,
  );
  return 0;
}

async function warnOfFlaws(inputs: readonly MockInput[], log: Invocation['log']): Promise<void> {
  const seen = new Set<string>();
  for (const { definition, baseDir, files } of inputs) {
    const mock = checkMock(definition, baseDir).definition;
    const file = descriptionFile(mock);
    if (file === undefined || seen.has(file)) continue;
    seen.add(file);
    for (const message of await describedFlaws(mock, new DiskFiles({}, new FileBatch('disk', files))))
      log.warn(formatProblem({ file: displayPath(file), message }));
  }
}
