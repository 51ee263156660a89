import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Reading } from './source-file.js';
import type { Format } from './format.js';
import { DiskFiles } from '../engine/registry/disk-files.js';
import { displayPath } from './display-path.js';
import { cannotRead, findFiles, type FoundFile, realPath } from './find-files.js';
import { type Loaded, toLoaded } from './loaded.js';
import { mapFiles } from './map-files.js';
import { readSource, type SourceReading, unknownFormat } from './read-source.js';
import { separateNames } from './separate-names.js';

export interface LoadOptions {
  /** The first that detects a file reads it. */
  formats: readonly Format[];
  /** Is asked before those. */
  preferred?: Format;
  /** The `--root` folder, where some formats look for files. The default is the working folder. */
  root?: string;
  /** Files to pass over, such as the `--save` file. */
  skip?: readonly string[];
  /** The mocks are to be printed for the user to edit, and not served. */
  converting?: boolean;
  /** The port that the user asked for. It overrides a file's own setting for mocks that name none. */
  port?: number;
}

export interface LoadedPaths extends Loaded {
  /** The other files that these name, whether or not they exist. */
  dependencies: string[];
}

interface ReadFile extends FoundFile {
  reading: SourceReading;
  dependencies: Set<string>;
}

/** Reads files and folders in any supported format, and gathers the problems of all of them. */
export async function loadPaths(paths: readonly string[], options: LoadOptions): Promise<LoadedPaths> {
  const found = findFiles(paths, options);
  const files: ReadFile[] = [];
  for (const file of found.files) files.push(await readFile(file, options));
  const parts = servedOf(files).map((file) => toPart(file, options.formats));
  return {
    inputs: parts.flatMap(({ inputs }) => inputs),
    problems: [...found.problems, ...parts.flatMap(({ problems }) => problems)],
    warnings: parts.flatMap(({ warnings }) => warnings),
    settings: parts.reduce((earlier, { settings }) => ({ ...settings, ...earlier }), {}),
    dependencies: [...new Set(files.flatMap(({ dependencies }) => [...dependencies]))],
  };
}

async function readFile(file: FoundFile, options: LoadOptions): Promise<ReadFile> {
  const { path, folder, named } = file;
  const { root = process.cwd(), converting = false } = options;
  const baseDir = dirname(path);
  const files = new DiskFiles();
  const dependencies = files.paths;
  try {
    const reading = await readSource(
      readFileSync(path),
      { path, folder, named, baseDir, root, files, converting },
      options.formats,
      options.preferred,
    );
    if (options.port !== undefined) delete reading.settings?.port;
    return { ...file, reading, dependencies: withNamedFiles(dependencies, reading, baseDir) };
  } catch (error) {
    return {
      ...file,
      reading: { mocks: [], problems: [{ message: cannotRead(path, error) }] },
      dependencies,
    };
  }
}

/** Adds the files that the mocks name to `paths`. */
export function withNamedFiles(paths: Set<string>, { mocks }: Reading, baseDir: string): Set<string> {
  for (const { definition } of mocks) {
    mapFiles(definition, (name) => {
      paths.add(resolve(baseDir, name));
      return name;
    });
  }
  return paths;
}

/** The files whose mocks count, in the order of their precedence. */
export function servedOf(files: ReadFile[]): ReadFile[] {
  const served = specificFirst(withoutDataOfOthers(files));
  separateNames(served);
  return served;
}

/** A file in a folder that another one names, as a body, schema or WSDL, is data whatever it looks like. */
function withoutDataOfOthers(files: ReadFile[]): ReadFile[] {
  const byPath = new Map(files.map((file) => [realPath(file.path), file]));
  const data = new Set<ReadFile>();
  for (const file of files) {
    for (const dependency of file.dependencies) {
      const other = byPath.get(realPath(dependency));
      // Of files that name each other, the first is kept.
      const namesItBack = other && data.has(file) && other.dependencies.has(file.path);
      if (other && other !== file && !other.named && !namesItBack) data.add(other);
    }
  }
  return files.filter((file) => !data.has(file));
}

function toPart({ path, named, reading }: ReadFile, formats: readonly Format[]): Loaded {
  const origin = { baseDir: dirname(path), file: displayPath(path) };
  if (!reading.notMocks) return toLoaded(reading, origin);
  if (named) return toLoaded({ mocks: [], problems: [unknownFormat(formats)] }, origin);
  const warnings = reading.notMocks === 'unknown' ? [{ message: 'skipped: found no mocks in it' }] : [];
  return toLoaded({ mocks: [], warnings }, origin);
}

/** Sorts the files whose first mock has a `specificity` among their own places. The others stay where they are. */
function specificFirst<File extends { reading: Reading }>(files: readonly File[]): File[] {
  const rankOf = ({ reading }: File): number | undefined => reading.mocks[0]?.specificity;
  const isRanked = (file: File): boolean => rankOf(file) !== undefined;
  const ranked = files.filter(isRanked).sort((a, b) => (rankOf(b) ?? 0) - (rankOf(a) ?? 0));
  return files.map((file) => (isRanked(file) && ranked.shift()) || file);
}
