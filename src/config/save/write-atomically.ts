import { fsync, readdirSync, rmSync } from 'node:fs';
import { type FileHandle, open, rename, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { promisify } from 'node:util';

const OWNER_ONLY = 0o600;

const draftPrefix = (path: string): string => `.${basename(path)}.draft-`;

export const draftPath = (path: string, suffix = ''): string =>
  join(dirname(path), `${draftPrefix(path)}${process.pid}${suffix}`);

/** Under Yarn's Plug'n'Play, a handle's own `sync` throws. */
export const syncFile = (file: FileHandle): Promise<void> => promisify(fsync)(file.fd);

/**
 * After a crash or a power cut the file holds the old text or the new, whole. Only its owner can read it.
 * write-file-atomic would take a short write, as on a disk that fills up, for a whole one.
 */
export async function writeAtomically(path: string, text: string | Uint8Array): Promise<void> {
  const draft = draftPath(path);
  try {
    const file = await open(draft, 'wx', OWNER_ONLY);
    try {
      await file.writeFile(text);
      await syncFile(file);
    } finally {
      await file.close();
    }
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw error;
  }
  await syncFolder(dirname(path));
}

/** Removes what a killed process left behind. */
export function removeDrafts(path: string): void {
  for (const name of readdirSync(dirname(path))) {
    if (name.startsWith(draftPrefix(path))) rmSync(join(dirname(path), name), { force: true });
  }
}

/** Never fails: the new text is in place by now, and some systems cannot sync a folder. */
export function syncFolder(path: string): Promise<void> {
  return open(path, 'r')
    .then((folder) => syncFile(folder).finally(() => folder.close()))
    .catch(() => undefined);
}
