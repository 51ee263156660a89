import type { Problem } from '../base/errors.js';
import type { ScriptDialect } from '../sandbox/script-dialect.js';
import type { Reading, SourceFile } from './source-file.js';

/** A kind of file that holds mocks. server/formats.ts lists them all. */
export interface Format {
  /** As users know it; it is listed when a file is in no known format. */
  readonly name: string;
  /** Of its files in a folder, besides those of JSON and YAML. In lower case, with the dot. */
  readonly extensions?: readonly string[];
  /** Its mocks name the file itself, as with a WSDL, so one that comes over a socket is kept as an uploaded file. */
  readonly isDescription?: boolean;
  /** Quick, never throws, and says yes to a file of this format that has faults, so that they are reported. */
  detects(source: SourceFile): boolean;
  /** Gives native mocks, or throws a `TextSyntaxError`, a `Refusal` or a plain error. Import its code lazily. */
  read(source: SourceFile): Reading | Promise<Reading>;
  /** For a tool whose folder has a layout of its own: the files to read, in order. Undefined for any other folder. */
  filesOf?(folder: string): string[] | undefined;
  readonly looseSyntax?: LooseSyntax;
  /** The language of its scripts. */
  readonly dialect?: ScriptDialect;
}

/** What a tool's own parser takes beyond standard JSON or YAML. The format must detect the rewritten text. */
interface LooseSyntax {
  /** Of the standard that it is rewritten to. */
  readonly extension: '.json' | '.yaml';
  /** A quick look. `parses` tells whether the text is valid as it is. */
  mayBe(text: string, extension: string, parses: () => boolean): boolean;
  /** Keeps everything on its line. */
  toStandard(text: string): { text: string; warnings: Problem[] };
}
