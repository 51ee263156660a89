import { createHash } from 'node:crypto';
import { resolve } from 'node:path';
import { stringifyJson } from '../../json/json.js';
import { pathFrom } from '../files/paths.js';
import { mapFiles } from '../map-files.js';

/** What a mock file said of one mock when it was last applied: the base of a three-way merge. */
export interface FileRecord {
  /** Absolute. */
  file: string;
  /** The fingerprint of the mock as the file had it. Another one means that the file was edited. */
  written: string;
  /** The fingerprint of the mock as the server then held it. Another one means that the API edited it. */
  served: string;
}

/** By the mock's name, in the order of the files. */
export type FileRecords = ReadonlyMap<string, FileRecord>;

/** File → `written served name` for each of its mocks. */
export type SavedRecords = Record<string, string[]>;

export type Fingerprinter = (definition: unknown) => string;

const digestOf = (definition: unknown, length: number): string =>
  createHash('sha256').update(stringifyJson(definition)).digest('hex').slice(0, length);

/** Of a mock with its absolute paths. Redis holds these, and so do older save files. */
export const fingerprint: Fingerprinter = (definition) => digestOf(definition, 12);

/** Stays the same when `folder` moves with the mock's files. Its length tells it from the other kind. */
export const fingerprintFrom =
  (folder: string): Fingerprinter =>
  (definition) =>
    digestOf(
      mapFiles(definition, (name) => pathFrom(folder, name)),
      14,
    );

/** Renews an older save file's fingerprints, as far as they are those of one of these mocks. */
export function upgradeRecords(
  records: FileRecords,
  definitions: () => unknown[],
  print: Fingerprinter,
): FileRecords {
  if (![...records.values()].some(({ written }) => written.length === 12)) return records;
  const prints = new Map(definitions().map((definition) => [fingerprint(definition), print(definition)]));
  const renewed = (old: string): string => prints.get(old) ?? old;
  return new Map(
    [...records].map(([name, { file, written, served }]) => [
      name,
      { file, written: renewed(written), served: renewed(served) },
    ]),
  );
}

export function toSavedRecords(records: FileRecords, nameOf: (file: string) => string): SavedRecords {
  const saved: SavedRecords = {};
  for (const [name, { file, written, served }] of records) {
    (saved[nameOf(file)] ??= []).push(`${written} ${served} ${name}`);
  }
  return saved;
}

export function fromSavedRecords(saved: SavedRecords, folder: string): FileRecords {
  return new Map(
    Object.entries(saved).flatMap(([file, lines]) =>
      lines.map((line) => {
        const [written = '', served = '', ...name] = line.split(' ');
        return [name.join(' '), { file: resolve(folder, file), written, served }] as const;
      }),
    ),
  );
}
