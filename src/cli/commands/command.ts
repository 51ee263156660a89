import type { FlagKey, FlagValues } from '../flags.js';
import type { Logger } from '../log/logger.js';

export interface Invocation {
  /** The arguments that are not flags. */
  files: string[];
  flags: FlagValues;
  /** From the flags and variables of the `--compat` system. */
  compatSettings?: Record<string, string>;
  log: Logger;
}

export interface Command {
  name: string;
  /** The arguments, as the help shows them. */
  usage: string;
  summary: string;
  needsFiles: boolean;
  needsFlags?: readonly FlagKey[];
  flags: readonly FlagKey[];
  /** Each command is loaded only when it runs. `run` gives the exit code, and may throw a `Refusal`. */
  load(): Promise<{ run(invocation: Invocation): Promise<number> }>;
}
