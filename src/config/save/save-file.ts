import { accessSync, constants, mkdirSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { messageOf, Refusal } from '../../base/errors.js';
import type { Log } from '../../base/log.js';
import { displayPath } from '../display-path.js';
import { realPath } from '../find-files.js';
import { FileInUse, SaveLock } from './save-lock.js';
import { type Patch, SpareCopy } from './spare-copy.js';
import { removeDrafts, writeAtomically } from './write-atomically.js';

/** The `--save` file, which one server has to itself from `open` to `close`. */
export class SaveFile {
  readonly #lock: SaveLock;
  /** Of the content that this server last saw. */
  #stamp: string | undefined;
  #spare: SpareCopy | undefined;

  private constructor(readonly path: string) {
    this.#lock = new SaveLock(realPath(path));
  }

  /** @throws Refusal */
  static async open(path: string, log: Log): Promise<SaveFile> {
    const shown = displayPath(path);
    const file = new SaveFile(path);
    try {
      if (statSync(path, { throwIfNoEntry: false })?.isFile() === false)
        throw new Error('it is not a regular file');
      mkdirSync(dirname(path), { recursive: true });
      accessSync(dirname(path), constants.W_OK);
      await file.#lock.take().catch((error: unknown) => {
        if (error instanceof FileInUse) throw error;
        log.warn(`${shown} cannot be locked (${messageOf(error)}); see that no other server saves to it`);
      });
      removeDrafts(realPath(path));
      file.#stamp = file.#stampNow();
      return file;
    } catch (error) {
      file.close();
      const message =
        error instanceof FileInUse
          ? `${error.message}; stop that server, or give --save another file`
          : `--save cannot use this file (${messageOf(error)}); name one in a writable folder`;
      throw new Refusal('invalid', [{ file: shown, message }]);
    }
  }

  /** False, with the file as it was, if someone else has changed it or its folder allows no hard links. */
  async patch(patch: Patch): Promise<boolean> {
    if (this.#lock.isLost || this.#stamp !== this.#stampNow()) return false;
    try {
      await (this.#spare ??= new SpareCopy(realPath(this.path))).patch(patch);
    } catch {
      return false;
    }
    this.#stamp = this.#stampNow();
    return true;
  }

  /** @throws FileInUse, or the system's error. */
  async write(text: Buffer): Promise<void> {
    this.#discardSpare();
    if (this.#lock.isLost) {
      if (![undefined, this.#stamp].includes(this.#stampNow()))
        throw new FileInUse('its lock was removed, and another server has changed it since');
      await this.#lock.take();
    }
    await writeAtomically(realPath(this.path), text);
    this.#stamp = this.#stampNow();
  }

  close(): void {
    this.#discardSpare();
    this.#lock.release();
  }

  #discardSpare(): void {
    const spare = this.#spare;
    this.#spare = undefined;
    spare?.discard();
  }

  #stampNow(): string | undefined {
    const stats = statSync(this.path, { throwIfNoEntry: false });
    return stats && `${stats.ino} ${stats.size} ${stats.mtimeMs}`;
  }
}
