import { basename, dirname, join, resolve, sep } from 'node:path';
import type * as ResolveExports from 'resolve.exports';
import { messageOf } from '../../../base/errors.js';
import { type Files, LINK_FILE, OutsideRoot } from '../../../base/files.js';
import { lazyModule } from '../../../base/lazy-module.js';
import { decodeFile } from '../../../http/charset.js';
import { isRecord } from '../../../json/json.js';

const resolveExports = lazyModule<typeof ResolveExports>('resolve.exports');

export type ImportStyle = 'import' | 'require';

export interface PlaceInPackage {
  name: string;
  /** From the package's folder. */
  file: string;
}

/** Undefined for a file outside node_modules. */
export function placeInPackage(path: string): PlaceInPackage | undefined {
  const [, name, file] =
    /^.*\/node_modules\/((?:@[^/]+\/)?[^/]+)\/(.+)$/.exec(path.replaceAll(sep, '/')) ?? [];
  return name && file ? { name, file } : undefined;
}

/** A folder with a package.json. The sandbox is more like a web worker than like Node, so it takes those builds. */
export class Package {
  constructor(
    readonly folder: string,
    private readonly manifest: Record<string, unknown>,
  ) {}

  /** Where `.` or `./sub/path` may be, in the order to try. */
  entries(subpath: string, style: ImportStyle): string[] {
    const { exports, name } = this.manifest;
    if (exports == null) return subpath === '.' ? [...this.mainFiles(), 'index.js'] : [subpath];
    const targets = this.#mapped('exports', subpath, style);
    if (targets) return targets;
    const isForNode = this.#mapped('exports', subpath, style, 'node');
    throw new Error(
      isForNode
        ? `the package "${String(name)}" has this only for Node; use a package in pure JavaScript`
        : `the package "${String(name)}" does not export "${subpath}"; see "exports" in its package.json`,
    );
  }

  mainFiles(): string[] {
    const { browser, main, module } = this.manifest;
    return [browser, main, module].filter((entry) => typeof entry === 'string');
  }

  /** What the package imports in place of `#name` or of another package. False: nothing. */
  replacementFor(specifier: string, style: ImportStyle): string | false | undefined {
    if (specifier.startsWith('#')) return this.#mapped('imports', specifier, style)?.[0];
    return this.#browserMap().find(([name]) => name === specifier)?.[1];
  }

  replacementOfFile(path: string): string | false | undefined {
    const isPath = (name: string): boolean =>
      /[./]/.test(name) && [path, path.replace(/\.js$/, '')].includes(resolve(this.folder, name));
    const target = this.#browserMap().find(([name]) => isPath(name))?.[1];
    return target && resolve(this.folder, /\.\w+$/.test(target) ? target : `${target}.js`);
  }

  #browserMap(): [string, string | false][] {
    const { browser } = this.manifest;
    return Object.entries(isRecord(browser) ? browser : {}).filter(
      (entry): entry is [string, string | false] => entry[1] === false || typeof entry[1] === 'string',
    );
  }

  /** A package that has a build for only one style serves the other with it too. */
  #mapped(
    map: 'exports' | 'imports',
    key: string,
    style: ImportStyle,
    ...more: string[]
  ): string[] | undefined {
    for (const styles of [[style], ['import', 'require']]) {
      try {
        const conditions = ['worker', 'browser', ...styles, ...more];
        return resolveExports()[map](this.manifest, key, { unsafe: true, conditions }) ?? undefined;
      } catch {
        // It has no entry under these conditions.
      }
    }
    return undefined;
  }
}

/** Looks in each node_modules above `importer`. An error says why there is none. */
export function findPackage(name: string, importer: string, files: Files): Package | Error {
  for (const folder of foldersAbove(importer)) {
    if (basename(folder) === 'node_modules') continue;
    try {
      const found = packageIn(followLink(join(folder, 'node_modules', name), files), files);
      if (found) return found;
    } catch (error) {
      if (!(error instanceof OutsideRoot)) throw error;
      return new Error(
        `there is no package "${name}" inside the root folder ${error.root}; install it there, or start the server with another --root`,
      );
    }
  }
  return new Error(`there is no package "${name}" in a node_modules folder above this file; install it`);
}

/** The package that a file belongs to. A package.json deeper inside one only tells its kind of modules. */
export function packageAround(path: string, files: Files): Package | undefined {
  const place = placeInPackage(path);
  for (const folder of place ? [path.slice(0, -place.file.length - 1)] : foldersAbove(path)) {
    const found = packageIn(folder, files);
    if (found) return found;
  }
  return undefined;
}

function foldersAbove(path: string): string[] {
  const parent = dirname(path);
  return parent === path ? [] : [parent, ...foldersAbove(parent)];
}

/** pnpm links each package into place, and keeps what the package needs beside the link's target. */
function followLink(folder: string, files: Files): string {
  const target = readIfThere(join(folder, LINK_FILE), files);
  return target ? resolve(dirname(folder), target.toString()) : folder;
}

export function packageIn(folder: string, files: Files): Package | undefined {
  const path = join(folder, 'package.json');
  const bytes = readIfThere(path, files);
  try {
    return bytes && new Package(folder, { ...(JSON.parse(decodeFile(bytes)) as object) });
  } catch (error) {
    throw new Error(`${path} is damaged (${messageOf(error)}); install the package again`, { cause: error });
  }
}

function readIfThere(path: string, files: Files): Buffer | undefined {
  try {
    return files.read(path);
  } catch (error) {
    if (error instanceof OutsideRoot) throw error;
    return undefined;
  }
}
