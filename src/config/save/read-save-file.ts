import { existsSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { DiskFiles } from '../../engine/registry/disk-files.js';
import { checkShape } from '../../model/check/check-shape.js';
import { messageOf, type Problem, Refusal } from '../../base/errors.js';
import { isRecord } from '../../json/json.js';
import type { MockInput } from '../../model/mock-input.js';
import { displayPath } from '../display-path.js';
import { fileFields } from '../file-schema.js';
import type { Format } from '../format.js';
import { toLoaded } from '../loaded.js';
import { readSource } from '../read-source.js';
import { type FileRecords, fromSavedRecords, type SavedRecords } from '../reload/file-records.js';

export interface Saved {
  inputs: MockInput[];
  records: FileRecords;
}

const NOT_NATIVE =
  "--save would rewrite this file, and it is not in Mockwright's own format; " +
  'serve it as an argument, and give --save another file';

/** Gives nothing for a file that is missing or empty. @throws Refusal for one that must not be overwritten. */
export async function readSaveFile(
  path: string,
  root: string,
  formats: readonly Format[],
): Promise<Saved | undefined> {
  const origin = { file: displayPath(path), baseDir: dirname(path) };
  const refuse = (...problems: Problem[]): Refusal =>
    new Refusal(
      'invalid',
      problems.map((problem) => ({ ...problem, file: origin.file })),
    );
  let bytes: Buffer | undefined;
  try {
    bytes = existsSync(path) ? readFileSync(path) : undefined;
  } catch (error) {
    throw refuse({ message: `--save cannot read this file (${messageOf(error)}); name another` });
  }
  if (!bytes?.length) return undefined;

  const place = { path, baseDir: origin.baseDir, root, files: new DiskFiles(), converting: false };
  const reading = await readSource(bytes, place, formats);
  const { inputs, problems } = toLoaded(reading, origin);
  const value = reading.nativeDocuments?.[0]?.value;
  const fromFiles = isRecord(value) ? value.fromFiles : undefined;
  if (fromFiles !== undefined && checkShape(fromFiles, fileFields.fromFiles, origin).errors.length > 0) {
    problems.push({ field: 'fromFiles', message: 'is damaged; remove this key' });
  }
  if (problems.length > 0) {
    throw refuse(...problems, { message: 'the save file was left as it is; repair it, or move it away' });
  }
  if (!reading.nativeDocuments) throw refuse({ message: NOT_NATIVE });
  return { inputs, records: fromSavedRecords((fromFiles ?? {}) as SavedRecords, origin.baseDir) };
}
