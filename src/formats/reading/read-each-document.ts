import type { MockDefinition } from '../../model/mock-definition.js';
import { Fields, type Findings } from './fields.js';
import type { Reading, ReadMock, SourceFile } from '../../config/source-file.js';

/** A native mock, and the object of the file that it was made from. */
export const mockFrom = ({ locate, path }: Fields, definition: MockDefinition): ReadMock => ({
  definition,
  locate: () => locate?.(path),
});

/** Translates each document of a file, and warns of every key that `translate` did not ask for. */
export function readEachDocument(source: SourceFile, translate: (root: Fields) => ReadMock[]): Reading {
  const findings: Findings = { problems: [], warnings: [] };
  const mocks = source.documents().flatMap(({ value, locate }) => {
    const root = new Fields(value, findings, locate);
    const translated = translate(root);
    root.reportUnread();
    return translated;
  });
  return { mocks, ...findings };
}
