import { createHash } from 'node:crypto';
import { dirname, join, relative } from 'node:path';
import { dumpedForm, uploadsOf, withoutPort, type WrittenMock } from '../../engine/mock-origin.js';
import type { MockDefinition } from '../../model/mock-definition.js';
import type { Uploads } from '../../model/mock-input.js';
import { mapFiles } from '../map-files.js';
import { commonFolder, relativePath } from './paths.js';
import { fromUploads, inPathOrder, type WrittenFiles } from './written-files.js';

export interface Packed {
  /** The contents that a dump must hold, by absolute path. */
  files: Uploads;
  /** For the mocks whose files are not where they read them: where each path went. */
  moves: Map<WrittenMock, (path: string) => string>;
}

/** What a dump holds. A reference to the environment may stand where the type says otherwise. */
export interface Dump {
  mocks: MockDefinition[];
  files?: WrittenFiles;
}

/**
 * Gathers the uploaded files of these mocks, or all their files. Two mocks may have read different contents at one
 * path, as when two tests upload a service.wsdl. All files of the later one then move into a folder of their own.
 */
export function packFiles(mocks: readonly WrittenMock[], which: 'uploaded' | 'all'): Packed {
  const files = new Map<string, Buffer>();
  const moves: Packed['moves'] = new Map();
  const packedOf = (mock: WrittenMock): Uploads | undefined =>
    which === 'all' ? mock.contents : uploadsOf(mock);
  const travelling = mocks.filter((mock) => packedOf(mock)?.size);
  if (travelling.length === 0) return { files, moves };

  // The mocks that go on reading the disk cannot move.
  const taken = new Map(mocks.flatMap((mock) => (packedOf(mock)?.size ? [] : [...mock.contents])));
  for (const mock of travelling) {
    const fits = [...mock.contents].every(([path, bytes]) => taken.get(path)?.equals(bytes) ?? true);
    const move = fits ? undefined : moveAside(mock);
    if (move) moves.set(mock, move);
    for (const [path, bytes] of mock.contents) taken.set(move?.(path) ?? path, bytes);
    for (const [path, bytes] of (move ? mock.contents : packedOf(mock)) ?? [])
      files.set(move?.(path) ?? path, bytes);
  }
  return { files, moves };
}

function moveAside(mock: WrittenMock): (path: string) => string {
  const base = commonFolder(foldersOf(mock.definition, mock.contents));
  const hash = createHash('sha256');
  for (const [path, bytes] of inPathOrder(mock.contents)) hash.update(path).update(bytes);
  const folder = join(base, `copy-${hash.digest('hex').slice(0, 8)}`);
  return (path) => join(folder, relative(base, path));
}

/** A path that a mock names and that is no file is a folder, as in `locations`. */
function foldersOf(definitions: MockDefinition | MockDefinition[], files: Uploads): string[] {
  const folders = [...files.keys()].map(dirname);
  for (const definition of [definitions].flat())
    mapFiles(definition, (path) => (files.has(path) || folders.push(path), path));
  return folders;
}

export const moved = (definition: MockDefinition, move?: (path: string) => string): MockDefinition =>
  move ? (mapFiles(definition, move) as MockDefinition) : definition;

/** Paths stay absolute, and only the files that are on no disk come along. */
export function plainDump(mocks: readonly WrittenMock[]): Dump {
  const { files, moves } = packFiles(mocks, 'uploaded');
  return {
    mocks: mocks.map((mock) => moved(dumpedForm(mock), moves.get(mock))),
    ...(files.size > 0 && { files: fromUploads(files) }),
  };
}

/** Needs nothing else, and tells neither this machine's folders nor its default port. */
export function portableDump(mocks: readonly WrittenMock[], defaultPort: number): Dump {
  const { files, moves } = packFiles(mocks, 'all');
  const definitions = mocks.map((mock) => moved(dumpedForm(mock), moves.get(mock)));
  const base = commonFolder(foldersOf(definitions, files));
  const nameOf = (path: string): string => relativePath(base, path);
  return {
    mocks: definitions.map((mock) => moved(mock.port === defaultPort ? withoutPort(mock) : mock, nameOf)),
    ...(files.size > 0 && { files: fromUploads(files, nameOf) }),
  };
}
