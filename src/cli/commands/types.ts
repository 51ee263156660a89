import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { formatProblem, messageOf, Refusal } from '../../base/errors.js';
import { loadPaths } from '../../config/load-paths.js';
import { DiskFiles } from '../../engine/registry/disk-files.js';
import { problemsOf } from '../../engine/registry/problems.js';
import { checkMock } from '../../model/check/check-mock.js';
import { FORMATS } from '../../server/formats.js';
import { describedTypes, descriptionFile } from '../../service/described-service.js';
import { FIRST_WORDS, writeDeclarations } from '../../service/write-declarations.js';
import { print } from '../print.js';
import type { Invocation } from './command.js';

/** A mock file may stand for the description that it names, since only it can give `locations`. */
export async function run({ files, flags: { out }, log }: Invocation): Promise<number> {
  const { inputs, problems, warnings } = await loadPaths(files, { formats: FORMATS });
  const mocks = inputs.map((input) => {
    const { definition, errors } = checkMock(input.definition, input.baseDir);
    problems.push(...errors.flatMap((error) => problemsOf(error, input, definition.name)));
    return definition;
  });
  if (problems.length > 0) throw new Refusal('invalid', problems);
  const described = new Map(mocks.toReversed().map((mock) => [descriptionFile(mock), mock]));
  described.delete(undefined);
  const [[file, mock] = []] = described;
  if (file === undefined || !mock)
    throw new Refusal('invalid', `${files.join(', ')} describes no service; name a WSDL or an OpenAPI file`);
  if (described.size > 1)
    throw new Refusal(
      'invalid',
      `each service needs a file of types of its own; name one of ${[...described.keys()].map(String).sort().join(', ')}`,
    );

  const types = await describedTypes(mock, new DiskFiles()).catch((error: unknown) => {
    throw new Refusal('invalid', messageOf(error));
  });
  for (const warning of [...warnings.map(formatProblem), ...types.warnings]) log.warn(warning);
  const text = writeDeclarations(types, basename(file));
  if (out === undefined) await print(text);
  else replaceTypes(out, text);
  const namesake = out?.replace(/\.d(\.[cm]?ts)$/, '$1');
  if (namesake && namesake !== out && existsSync(namesake))
    log.warn(
      `TypeScript ignores ${out} while ${namesake} is beside it; rename one of them, or put them in different folders`,
    );
  return 0;
}

/** The command is run again whenever the description changes, so it replaces its own output, and nothing else. */
function replaceTypes(file: string, text: string): void {
  try {
    const earlier = existsSync(file) ? readFileSync(file, 'utf8') : '';
    if (earlier !== '' && !earlier.startsWith(FIRST_WORDS))
      throw new Error('exists, and this command did not write it; remove it, or give --out another name');
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
  } catch (error) {
    throw new Refusal('invalid', [{ file, message: messageOf(error) }]);
  }
}
