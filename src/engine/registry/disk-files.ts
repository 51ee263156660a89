import { existsSync, readdirSync, readFileSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { messageOf } from '../../base/errors.js';
import { type Files, isSameName, LINK_FILE, OutsideRoot } from '../../base/files.js';
import type { Uploads } from '../../model/mock-input.js';
import { NO_BYTES } from '../../sandbox/pool/frames.js';
import { Resource } from '../../sandbox/pool/resource.js';

const LARGEST_FILE_BYTES = 512 * 1024 * 1024;

/** The files of mocks that are added together. Each is read once, and sent to a worker once. */
export class FileBatch {
  /** Stands for the batch in a worker, which shares compiled work among the mocks that depend on it. */
  readonly resource = new Resource(() => ({ header: { kind: 'batch' }, body: NO_BYTES }));
  readonly contents = new Map<string, { bytes: Buffer; resource: Resource }>();
  readonly sharedWork = new Map<string, Promise<{ value: unknown; paths: ReadonlySet<string> }>>();
  /** Contents that came with a mock from another replica. */
  readonly carried = new Map<string, Buffer>();

  /** `uploads` are read in place of anything else at their paths. */
  constructor(
    readonly source: 'disk' | 'carried' | 'disk or carried' = 'disk',
    readonly uploads: Uploads = new Map(),
  ) {}

  carry(files: readonly [path: string, bytes: Buffer][]): void {
    for (const [path, bytes] of files) this.carried.set(path, bytes);
  }
}

export interface Confinement {
  /** Every file must lie in this folder. Undefined: anywhere. */
  root?: string;
  /** Files outside the root that may still be read, because the mock that is being edited already has them. */
  allowed?: readonly string[];
  onRead?: (path: string) => void;
}

const NO_CONTENTS: ReadonlyMap<string, Buffer> = new Map();

/** What was read at these paths. */
export function contentsIn({ contents }: FileBatch, paths: readonly string[]): ReadonlyMap<string, Buffer> {
  if (paths.length === 0) return NO_CONTENTS;
  return new Map(paths.map((path) => [path, contents.get(path)?.bytes ?? NO_BYTES]));
}

/** Reads files for one mock, and remembers which. */
export class DiskFiles implements Files {
  readonly paths = new Set<string>();

  constructor(
    private readonly confinement: Confinement = {},
    private readonly batch = new FileBatch(),
  ) {}

  read(absolutePath: string): Buffer {
    const path = resolve(absolutePath);
    this.confinement.onRead?.(path);
    const realPath = this.#onDisk(path);
    let content = this.batch.contents.get(path);
    if (!content) {
      const { uploads, carried } = this.batch;
      const bytes =
        realPath === undefined ? (uploads.get(path) ?? carried.get(path)) : readFromDisk(realPath, path);
      if (!bytes) throw new Error(`${path} did not come with the mock; add the mock again`);
      content = { bytes, resource: fileResource(path, bytes) };
      this.batch.contents.set(path, content);
    }
    this.paths.add(path);
    return content.bytes;
  }

  otherSpelling(absolutePath: string): string | undefined {
    const path = resolve(absolutePath);
    const { carried, uploads, source } = this.batch;
    const known = [...carried.keys(), ...uploads.keys()].filter((each) => isSameName(each, path));
    const spellings = new Set([...known, ...(source === 'carried' ? [] : spellingsOnDisk(path))]);
    if (spellings.has(path)) return undefined;
    const readable = [...spellings].filter((each) => {
      try {
        this.#onDisk(each);
        return true;
      } catch {
        return false;
      }
    });
    return readable.length === 1 ? readable[0] : undefined;
  }

  async shared<T>(key: string, build: (files: Files) => T | Promise<T>): Promise<T> {
    const scopedKey = JSON.stringify([key, this.confinement]);
    let work = this.batch.sharedWork.get(scopedKey);
    if (!work) {
      const files = new DiskFiles(this.confinement, this.batch);
      work = (async () => ({ value: await build(files), paths: files.paths }))();
      this.batch.sharedWork.set(scopedKey, work);
    }
    const { value, paths } = await work;
    for (const path of paths) this.paths.add(path);
    return value as T;
  }

  /** What a worker needs in order to read the same files. */
  resources(): Resource[] {
    return [
      this.batch.resource,
      ...[...this.paths].flatMap((path) => this.batch.contents.get(path)?.resource ?? []),
    ];
  }

  /** Where to read a file. Undefined: from what was uploaded or carried. */
  #onDisk(path: string): string | undefined {
    const { root, allowed } = this.confinement;
    const { source, uploads } = this.batch;
    if (source === 'carried' || uploads.has(path)) return undefined;
    // A link on this disk must not lead away from an uploaded package.
    if (basename(path) === LINK_FILE && uploads.has(join(dirname(path), 'package.json'))) return undefined;
    if (root === undefined) return path;
    if (!allowed?.includes(path)) return insideRoot(path, root);
    if (source === 'disk') return path;
    // That another replica read a path outside the root gives no right to this machine's file of that name.
    try {
      return insideRoot(path, root);
    } catch {
      return undefined;
    }
  }
}

/** The paths that exist and differ from this one in nothing but letter case. */
function spellingsOnDisk(path: string): string[] {
  if (dirname(path) === path) return [path];
  const name = basename(path);
  return spellingsOnDisk(dirname(path)).flatMap((folder) => {
    try {
      return readdirSync(folder).flatMap((each) => (isSameName(each, name) ? join(folder, each) : []));
    } catch {
      // A folder that cannot be listed may still be passed through.
      return existsSync(join(folder, name)) ? join(folder, name) : [];
    }
  });
}

function fileResource(path: string, bytes: Buffer): Resource {
  return new Resource(() => ({ header: { kind: 'file', path }, body: bytes }));
}

export function isWithin(path: string, folder: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** The name is checked before the disk is, so that the error does not tell what exists outside the root. */
function insideRoot(path: string, root: string): string {
  const realRoot = realpathSync(root);
  if (!isWithin(path, resolve(root)) && !isWithin(path, realRoot)) throw new OutsideRoot(path, root);
  let realPath: string;
  try {
    realPath = realpathSync(basename(path) === LINK_FILE ? dirname(path) : path);
  } catch (error) {
    throw unreadable(path, error);
  }
  if (!isWithin(realPath, realRoot)) throw new OutsideRoot(path, root);
  return realPath;
}

const readFromDisk = (realPath: string, path: string): Buffer =>
  basename(path) === LINK_FILE ? readLink(dirname(path)) : readRegularFile(realPath, path);

function readRegularFile(realPath: string, shownPath: string): Buffer {
  try {
    const stats = statSync(realPath);
    // Reading a pipe or a device could block the server for ever.
    if (!stats.isFile()) throw new Error('it is not a regular file');
    if (stats.size > LARGEST_FILE_BYTES) throw new Error('it is larger than 512 MB');
    return readFileSync(realPath);
  } catch (error) {
    throw unreadable(shownPath, error);
  }
}

/** The target as the link spells it, unless other links on the way make that untrue. */
function readLink(link: string): Buffer {
  const spelled = resolve(dirname(link), readlinkSync(link));
  const real = realpathSync(link);
  const target = existsSync(spelled) && realpathSync(spelled) === real ? spelled : real;
  return Buffer.from(relative(dirname(link), target).replaceAll(sep, '/'));
}

function unreadable(path: string, error: unknown): Error {
  const { code } = error as NodeJS.ErrnoException;
  if (code === 'ENOENT' || code === 'ENOTDIR') return new Error(`${path} does not exist; check the path`);
  return new Error(`${path} cannot be read: ${code === 'EACCES' ? 'permission denied' : messageOf(error)}`);
}
