import { rmSync } from 'node:fs';
import { copyFile, link, open, rename } from 'node:fs/promises';
import { dirname } from 'node:path';
import { draftPath, syncFile, syncFolder } from './write-atomically.js';

export interface Patch {
  readonly offset: number;
  readonly bytes: Buffer;
}

/**
 * Replaces a large file atomically, and writes only what changed. A hidden copy is patched and synced, and then
 * swaps names with the file. The former file becomes the copy, and catches up at the next change.
 */
export class SpareCopy {
  readonly #copy: string;
  readonly #former: string;
  /** What the copy lacks. Undefined until there is one. */
  #missed: Patch | undefined;

  constructor(readonly path: string) {
    this.#copy = draftPath(path, '-spare');
    this.#former = draftPath(path, '-former');
  }

  /** The patch must not shorten the file. @throws the system's error, and must then be discarded. */
  async patch(patch: Patch): Promise<void> {
    if (!this.#missed) await copyFile(this.path, this.#copy);
    await writePatches(this.#copy, this.#missed ? [this.#missed, patch] : [patch]);
    await link(this.path, this.#former);
    await rename(this.#copy, this.path);
    this.#missed = await rename(this.#former, this.#copy).then(
      () => patch,
      () => undefined,
    );
    await syncFolder(dirname(this.path));
  }

  discard(): void {
    for (const path of [this.#copy, this.#former]) rmSync(path, { force: true });
  }
}

async function writePatches(path: string, patches: readonly Patch[]): Promise<void> {
  const file = await open(path, 'r+');
  try {
    for (const { offset, bytes } of patches) {
      for (let done = 0; done < bytes.length;)
        done += (await file.write(bytes, done, bytes.length - done, offset + done)).bytesWritten;
    }
    await syncFile(file);
  } finally {
    await file.close();
  }
}
