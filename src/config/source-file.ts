import type { FieldPath, Position, Problem } from '../base/errors.js';
import type { Files } from '../base/files.js';
import type { Json } from '../json/json.js';
import type { WrittenFiles } from './files/written-files.js';

/** Where a field is written; with `within`, where that position of the field's text is. */
export type Locate = (field: FieldPath, within?: Position) => Position | undefined;

/** One JSON text, or one document of a YAML file, with aliases and merge keys resolved. */
export interface SourceDocument {
  readonly value: Json;
  /** Slow on first use, so call it only for a fault. A missing field gives its nearest parent. */
  readonly locate: Locate;
  /** The top-level keys under which a YAML anchor is defined. */
  readonly anchorKeys?: ReadonlySet<string>;
}

/** A file, or a body sent to the control endpoint, on its way to becoming mocks. */
export interface SourceFile {
  /** Absolute. Absent for a body. */
  readonly path?: string;
  readonly baseDir: string;
  /** The folder that the user named, if the file was found by walking it. */
  readonly folder?: string;
  /** The user named the file itself, whether or not its folder too. */
  readonly named?: boolean;
  /** The `--root` folder. */
  readonly root: string;
  /** Decoded, without a byte-order mark. */
  readonly text: string;
  /** The text as JSON or YAML, parsed on first use; none when it is neither. */
  documents(): readonly SourceDocument[];
  /** For other files that this one names. They are confined to `--root` where that applies, and watched. */
  readonly files: Files;
  /** The mocks are for the user to edit, so a service description becomes one mock per operation. */
  readonly converting: boolean;
}

export interface ReadMock {
  /** A native mock. It is checked later, and its relative paths start from the source's `baseDir`. */
  definition: unknown;
  /** Takes a field of the native mock. A reader that knows only where the mock starts may ignore it. */
  locate?: Locate;
  /** For a format whose files have no order: the higher goes first, and so wins a tie of priorities. */
  specificity?: number;
  /** Its name was made from the file's, so the loader changes it where another mock has it too. */
  namedAfterFile?: boolean;
}

/** What a file says about the server that it was written for. The command line overrides it. */
export interface FileSettings {
  /** For mocks that name no port. */
  port?: number;
}

/** Problems and warnings need no `file`: the loader adds it. */
export interface Reading {
  mocks: ReadMock[];
  problems?: Problem[];
  warnings?: Problem[];
  settings?: FileSettings;
  /** What its `files` holds, by absolute path. */
  files?: WrittenFiles;
  /** It is a body that leaves the mocks to be found in `files`. */
  onlyFiles?: boolean;
}
