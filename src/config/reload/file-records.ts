import { createHash } from 'node:crypto';
import { stringifyJson } from '../../json/json.js';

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

export function fingerprint(definition: unknown): string {
  return createHash('sha256').update(stringifyJson(definition)).digest('hex').slice(0, 12);
}

export function toSavedRecords(records: FileRecords): SavedRecords {
  const saved: SavedRecords = {};
  for (const [name, { file, written, served }] of records) {
    (saved[file] ??= []).push(`${written} ${served} ${name}`);
  }
  return saved;
}

export function fromSavedRecords(saved: SavedRecords): FileRecords {
  return new Map(
    Object.entries(saved).flatMap(([file, lines]) =>
      lines.map((line) => {
        const [written = '', served = '', ...name] = line.split(' ');
        return [name.join(' '), { file, written, served }] as const;
      }),
    ),
  );
}
