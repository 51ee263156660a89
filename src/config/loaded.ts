import { toUploads } from './files/written-files.js';
import type { FileSettings, Reading } from './source-file.js';
import type { Problem } from '../base/errors.js';
import { isRecord } from '../json/json.js';
import type { MockInput } from '../model/mock-input.js';

/** What files hold. The inputs are not checked yet; the registry does that, and reports with their positions. */
export interface Loaded {
  inputs: MockInput[];
  /** With any of these, the inputs are incomplete and must not be served. */
  problems: Problem[];
  warnings: Problem[];
  settings: FileSettings;
}

export function toLoaded(reading: Reading, origin: Pick<MockInput, 'baseDir' | 'root' | 'file'>): Loaded {
  const inFile = (problem: Problem): Problem => ({ file: origin.file, ...problem });
  const port = reading.settings?.port;
  const onPort = (mock: unknown): unknown =>
    port !== undefined && isRecord(mock) ? { ...mock, port: mock.port ?? port } : mock;
  const files = reading.files && toUploads(reading.files);
  return {
    inputs: reading.mocks.map(({ definition, locate }) => ({
      ...origin,
      files,
      definition: onPort(definition),
      locate,
    })),
    problems: (reading.problems ?? []).map(inFile),
    warnings: (reading.warnings ?? []).map(inFile),
    settings: reading.settings ?? {},
  };
}
