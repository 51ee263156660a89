import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { dumpYaml } from '../../config/dump/dump.js';
import { loadPaths } from '../../config/load-paths.js';
import { checkInput } from '../../engine/registry/check-input.js';
import { withReferences } from '../../model/env-reference.js';
import { formatProblem, messageOf, type Problem, Refusal } from '../../base/errors.js';
import { harFormat } from '../../recording/har/format.js';
import { compatSetup } from '../../server/compat-setup.js';
import { createEngine } from '../../server/create-engine.js';
import { FORMATS } from '../../server/formats.js';
import { print } from '../print.js';
import { toServerOptions } from '../to-server-options.js';
import type { Invocation } from './command.js';

/** Mocks can be converted before the files and variables that they name are at hand. */
const isMissing = ({ message }: Problem): boolean =>
  / does not exist; check the path| is not set; set it/.test(message);

export async function run(invocation: Invocation): Promise<number> {
  const { files, flags, log } = invocation;
  const { root, out } = flags;
  const compat = await compatSetup(toServerOptions(invocation), resolve(root ?? '.'));
  const har = harFormat(flags);
  const { inputs, problems, warnings } = await loadPaths(files, {
    root,
    converting: true,
    formats: FORMATS.map((format) => (format.name === har.name ? har : format)),
    preferred: compat?.format,
  });
  // The mocks may be served with any control port, so none is reserved.
  const { engine } = createEngine({ ...toServerOptions(invocation), controlPort: undefined });
  const checked = await engine.mocks.check(inputs).finally(() => engine.close());
  for (const problem of checked.problems) (isMissing(problem) ? warnings : problems).push(problem);
  warnings.push(...checked.warnings);
  for (const warning of warnings) log.warn(formatProblem(warning));
  if (problems.length > 0) throw new Refusal('invalid', problems);
  const mocks = inputs
    .map((input) => checkInput(input))
    .map(({ definition, references }) => withReferences(definition, references));
  const uploads = new Map(
    [...new Set(inputs.map((input) => input.files))].flatMap((each) => [...(each ?? [])]),
  );
  const text = dumpYaml(mocks, { relativeTo: resolve(dirname(out ?? '.')), uploads });
  await (out === undefined ? print(text) : writeNewFile(out, text));
  return 0;
}

async function writeNewFile(file: string, text: string): Promise<void> {
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text, { flag: 'wx' });
  } catch (error) {
    const exists = (error as NodeJS.ErrnoException).code === 'EEXIST';
    const message = exists ? 'already exists; remove it, or give --out another name' : messageOf(error);
    throw new Refusal('invalid', [{ file, message }]);
  }
}
