/**
 * The only way in which compiling a mock reads a file. The main process reads the disk, inside `--root`
 * where that applies, and records what it read; a worker gets that record and never touches the disk.
 * So the main process must read every file that the worker will ask for.
 */
export interface Files {
  /** @throws an error that names the file and the remedy. */
  read(absolutePath: string): Buffer;
  /** The one readable file whose path differs only in letter case, for a path that cannot be read itself. */
  otherSpelling?(absolutePath: string): string | undefined;
  /** Shares costly work, such as a parsed WSDL, among the mocks that are added together. */
  shared<T>(key: string, build: (files: Files) => T | Promise<T>): Promise<T>;
}

/**
 * A folder that is a symbolic link seems to hold a file of this name, with the way from its parent to its target.
 * So a link travels with the other files of a mock, to a replica or in a dump.
 */
export const LINK_FILE = '.link-target';

export class OutsideRoot extends Error {
  constructor(
    path: string,
    readonly root: string,
  ) {
    super(
      `${path} is outside the root folder ${root}; move it there, or start the server with another --root`,
    );
  }
}

/** Whether Windows or macOS would take two names for the same. */
export function isSameName(one: string, other: string): boolean {
  return one.normalize().toLowerCase() === other.normalize().toLowerCase();
}
