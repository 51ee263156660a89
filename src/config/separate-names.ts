import { dirname, sep } from 'node:path';
import type { Reading } from './source-file.js';
import { isRecord } from '../json/json.js';
import { groupBy } from '../base/group-by.js';

/**
 * Renames mocks that are named after their files and share that name: `v1/service.wsdl` and `v2/service.wsdl`
 * give `v1-service` and `v2-service`. Where the folders do not tell them apart, a number does.
 */
export function separateNames(files: readonly { path: string; reading: Reading }[]): void {
  const mocks = files.flatMap(({ path, reading }) =>
    reading.mocks.flatMap(({ definition, namedAfterFile }) =>
      isRecord(definition) && typeof definition.name === 'string'
        ? { definition, name: definition.name, namedAfterFile, path }
        : [],
    ),
  );
  const groups = [...groupBy(mocks, ({ name }) => name).values()];
  const isKept = (group: typeof mocks): boolean =>
    group.length === 1 || group.some((mock) => !mock.namedAfterFile);
  const taken = new Set(groups.filter(isKept).map(([mock]) => mock?.name));
  for (const group of groups.filter(({ length }) => length > 1)) {
    const renamed = group.filter(({ namedAfterFile }) => namedAfterFile);
    const folders = renamed.map(({ path }) => dirname(path).split(sep));
    renamed.forEach(({ definition, name }, at) => {
      const stem = [...ownFolders(folders[at] ?? [], folders), name].join('-');
      let free = stem;
      for (let number = 2; taken.has(free); number++) free = `${stem}-${number}`;
      taken.add(free);
      definition.name = free;
    });
  }
}

/** The steps of a path, less those at its start and its end that all the paths share. */
function ownFolders(steps: readonly string[], all: readonly string[][]): string[] {
  const start = steps.findIndex((step, at) => all.some((other) => other[at] !== step));
  if (start < 0) return [];
  const last = steps.findLastIndex((step, at) => all.some((other) => other.at(at - steps.length) !== step));
  return steps.slice(start, Math.max(start, last) + 1);
}
