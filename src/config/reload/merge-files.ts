import { resolve, sep } from 'node:path';
import type { WrittenMock } from '../../engine/mock-origin.js';
import type { MockDefinition } from '../../model/mock-definition.js';
import type { MockInput } from '../../model/mock-input.js';
import type { FileRecords, Fingerprinter } from './file-records.js';
import { type FileMock, identifyMocks } from './identify-mocks.js';

export interface MergeSides {
  /** What the files say now. */
  inputs: readonly MockInput[];
  /** What they said before. */
  records: FileRecords;
  /** What the server holds, by name. */
  held: ReadonlyMap<string, unknown>;
  print: Fingerprinter;
  /** Whether this file is among those being served. The mocks of other files are left alone. */
  isServed(file: string): boolean;
  /** Whether to take this mock from its file again although it is unchanged, unless the API has edited it. */
  isStale(name: string, input: MockInput): boolean;
}

export interface Merge {
  /** Every mock of the files, in order. */
  all: FileMock[];
  /** The names that the files have lost. */
  gone: string[];
  /** The mocks for which the file wins. */
  put: FileMock[];
  /** The others. */
  passedOver: string[];
  remove: string[];
  arrange: string[];
  /** The next base, given the definitions as the server will hold them. */
  recordsAfter(definitions: readonly MockDefinition[]): FileRecords;
}

/** Tells whether a file is one of these paths, or lies in one. */
export function servedFrom(paths: readonly string[]): (file: string) => boolean {
  const absolute = paths.map((path) => resolve(path));
  return (file) => absolute.some((path) => file === path || file.startsWith(path + sep));
}

/** A three-way merge: a file wins for the mocks that changed in it, and the server for all others. */
export function mergeFiles(sides: MergeSides): Merge {
  const { records, held, print } = sides;
  const others = new Map([...records].filter(([, { file }]) => !sides.isServed(file)));
  const mocks = identifyMocks(sides.inputs, records, (name) => held.has(name) && !records.has(name), print);
  const names = new Set(mocks.map(({ name }) => name));
  const put = mocks.filter(({ name, input, written, faulty }) => {
    const record = records.get(name);
    if (faulty || record?.written !== written) return true;
    return held.has(name) && sides.isStale(name, input) && print(held.get(name)) === record.served;
  });
  const taken = new Set(put);
  const formerOrder = [...records.keys()].filter((name) => names.has(name));
  const gone = [...records.keys()].filter((name) => !names.has(name) && !others.has(name));

  return {
    all: mocks,
    gone,
    put,
    passedOver: mocks.filter((mock) => !taken.has(mock)).map(({ name }) => name),
    remove: gone.filter((name) => held.has(name)),
    arrange: mocks.every(({ name }, index) => name === formerOrder[index]) ? [] : [...names],
    recordsAfter(definitions) {
      const byName = new Map(definitions.map((definition) => [definition.name, definition]));
      const next = new Map([...others].filter(([name]) => !names.has(name)));
      for (const mock of mocks) {
        const { name, file, written } = mock;
        const kept = taken.has(mock) ? undefined : records.get(name)?.served;
        next.set(name, { file, written, served: kept ?? print(byName.get(name)) });
      }
      return next;
    },
  };
}

/** Whether `files` now has something else for a path that the mock read. */
export function uploadsDiffer({ contents, origin }: WrittenMock, { files }: MockInput): boolean {
  const isChanged = ([path, bytes]: [string, Buffer]): boolean => files?.get(path)?.equals(bytes) === false;
  return origin.uploaded.some((path) => !files?.has(path)) || [...contents].some(isChanged);
}
