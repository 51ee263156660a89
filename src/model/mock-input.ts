import type { FieldPath, Position } from '../base/errors.js';

/** Contents that stand in for files on the disk, by absolute path. */
export type Uploads = ReadonlyMap<string, Buffer>;

/** A definition that has not been checked yet, and where it came from. */
export interface MockInput {
  definition: unknown;
  /** The folder that the definition's relative file paths start from. */
  baseDir: string;
  /** Every file that the definition reaches must lie in this folder. Set for whatever comes over a socket. */
  root?: string;
  /** From the `files` that came with the definition. */
  files?: Uploads;
  /** Hears of each file that compiling it looks for, even in vain. */
  onRead?: (path: string) => void;
  /** The file that holds the definition. */
  file?: string;
  /** Where a field is written in that file; with `within`, where that position of the field's text is. */
  locate?(field: FieldPath, within?: Position): Position | undefined;
  /** Takes the place of `locate` for a text that is too long to search in this process. */
  locateLater?: (field: FieldPath, within?: Position) => Promise<Position | undefined>;
}
