import { basename, extname } from 'node:path';
import { contractMocks } from '../format/contract-mocks.js';
import type { Suite } from '../format/read-suite.js';
import { rehearse } from '../format/rehearse.js';
import type { MockDefinition } from '../../model/mock-definition.js';
import { fileNamer } from './file-namer.js';

/** With `chaos`, half the calls to each mock that has no chaos of its own get a 5xx. */
export const withChaos = (suite: Suite): Suite => ({
  ...suite,
  mock: { chaos: { kind: 'error', share: 0.5 }, ...suite.mock },
});

/** The native mocks of each suite, under a name for their file. */
export async function nativeMocks(suites: readonly Suite[]): Promise<Map<string, MockDefinition[]>> {
  const nameOf = fileNamer();
  const files = new Map<string, MockDefinition[]>();
  for (const suite of suites) {
    const { file = 'contracts' } = suite.source;
    const mocks = contractMocks(suite, (await rehearse(suite)).calls);
    files.set(
      `${nameOf(basename(file, extname(file)))}.mocks.yaml`,
      mocks.map(({ definition }) => definition as MockDefinition),
    );
  }
  return files;
}
