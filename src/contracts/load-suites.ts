import type { Suite } from './format/read-suite.js';
import { contractsFormat } from './format/format.js';
import type { Format } from '../config/format.js';
import { displayPath } from '../config/display-path.js';
import { loadPaths } from '../config/load-paths.js';
import { isRecord } from '../json/json.js';
import { type Problem, Refusal } from '../base/errors.js';

/** Reads contract files as mocks, as their format does, and also adds their contracts to `suites`. */
export const suiteCollector = (suites: Suite[]): Format => ({
  ...contractsFormat,
  async read(source) {
    const { readContractFile } = await import('./format/read-contract-file.js');
    const reading = await readContractFile(source, source.path && displayPath(source.path));
    suites.push(...reading.suites);
    return reading;
  },
});

/** In a folder, files that hold no contracts are passed over. The suites are fit to run only without problems. */
export async function loadSuites(
  paths: readonly string[],
  formats: readonly Format[],
): Promise<{ suites: Suite[]; problems: Problem[] }> {
  const suites: Suite[] = [];
  const collector = suiteCollector(suites);
  const message = 'holds no contracts; a contract file has "version: 1" and a "contracts:" list';
  const preferred: Format = {
    name: collector.name,
    detects: (source) => source.documents().length > 0 || /^\s*</.test(source.text),
    read(source) {
      const isNamed = source.folder === undefined;
      const hasKey = source.documents().some(({ value }) => isRecord(value) && 'contracts' in value);
      if (collector.detects(source) || (isNamed && hasKey)) return collector.read(source);
      return { mocks: [], problems: isNamed ? [{ message }] : [] };
    },
  };
  const { problems } = await loadPaths(paths, { formats, preferred });
  if (problems.length === 0 && suites.every(({ contracts }) => contracts.length === 0))
    throw new Refusal('invalid', `found no contracts in ${paths.join(', ')}`);
  return { suites, problems };
}
