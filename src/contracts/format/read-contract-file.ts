import { isRecord } from '../../json/json.js';
import type { Reading, SourceFile } from '../../config/source-file.js';
import { contractMocks } from './contract-mocks.js';
import { readSuite, type Suite } from './read-suite.js';
import { rehearse } from './rehearse.js';

/** Each document of the file is a suite. */
export async function readContractFile(
  source: SourceFile,
  file?: string,
): Promise<Required<Pick<Reading, 'mocks' | 'problems' | 'warnings'>> & { suites: Suite[] }> {
  const readings = await Promise.all(
    source.documents().map(async ({ value, locate }) => {
      const place = { file, baseDir: source.baseDir, locate };
      const { suite, problems } = await readSuite(isRecord(value) ? value : {}, place, source.files);
      if (problems.length > 0) return { suite, problems, warnings: [], mocks: [] };
      const rehearsal = await rehearse(suite);
      return { suite, ...rehearsal, mocks: contractMocks(suite, rehearsal.calls) };
    }),
  );
  return {
    suites: readings.map(({ suite }) => suite),
    mocks: readings.flatMap(({ mocks }) => mocks),
    problems: readings.flatMap(({ problems }) => problems),
    warnings: readings.flatMap(({ warnings }) => warnings),
  };
}
