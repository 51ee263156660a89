import type { FieldPath, Position } from '../base/errors.js';

/** A definition that has not been checked yet, and where it came from. */
export interface MockInput {
  definition: unknown;
  /** The folder that the definition's relative file paths start from. */
  baseDir: string;
  /** Every file that the definition reaches must lie in this folder. Set for whatever comes over a socket. */
  root?: string;
  /** The file that holds the definition. */
  file?: string;
  /** Where a field is written in that file; with `within`, where that position of the field's text is. */
  locate?(field: FieldPath, within?: Position): Position | undefined;
  /** Takes the place of `locate` for a text that is too long to search in this process. */
  locateLater?: (field: FieldPath, within?: Position) => Promise<Position | undefined>;
}
