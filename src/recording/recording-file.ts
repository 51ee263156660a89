import { existsSync, lstatSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { writeAtomically } from '../config/save/write-atomically.js';
import { messageOf, Refusal } from '../base/errors.js';

/** So that a long recording spends at most a fifth of its time writing. */
const REST_PER_WRITE = 4;

/** The file of a recording. It is whole at every moment, and takes the place of no other content. */
export class RecordingFile {
  #stamp: string | undefined;
  #isBehind = false;
  #failure: string | undefined;
  #writing: Promise<void> | undefined;
  readonly #closing = new AbortController();

  constructor(
    private readonly path: string,
    private readonly render: () => Promise<Uint8Array>,
    private readonly warn: (message: string) => void,
  ) {}

  /** @throws Refusal */
  async create(overwrite: boolean): Promise<void> {
    const { path } = this;
    try {
      const bytes = await this.render();
      mkdirSync(dirname(path), { recursive: true });
      if (overwrite && lstatSync(path, { throwIfNoEntry: false })?.isFile()) this.#moveAside();
      writeFileSync(path, bytes, { flag: 'wx', mode: 0o600 });
      this.#stamp = this.#stampNow();
    } catch (error) {
      const { code, syscall } = error as NodeJS.ErrnoException;
      if (code !== 'EEXIST' || syscall !== 'open')
        throw new Refusal('invalid', [{ file: path, message: messageOf(error) }]);
      const remedy = overwrite
        ? ' and is not a plain file; choose another name'
        : '; choose another name, or set overwrite, which keeps a copy';
      throw new Refusal('conflict', [{ file: path, message: `already exists${remedy}` }]);
    }
  }

  /** Brings the file up to date, soon. */
  update(): void {
    this.#isBehind = true;
    this.#writing ??= this.#catchUp();
  }

  /** @throws Refusal if the file is still behind. */
  async close(): Promise<void> {
    this.#closing.abort();
    if (this.#failure !== undefined) this.update();
    await this.#writing;
    if (this.#failure !== undefined) throw new Refusal('unavailable', this.#failure);
  }

  async #catchUp(): Promise<void> {
    let restMs = 0;
    do {
      await setTimeout(restMs, undefined, { signal: this.#closing.signal }).catch(() => undefined);
      if (!this.#isBehind) break;
      this.#isBehind = false;
      const started = performance.now();
      await this.#write();
      restMs = (performance.now() - started) * REST_PER_WRITE;
    } while (restMs > 0);
    this.#writing = undefined;
  }

  async #write(): Promise<void> {
    try {
      const bytes = await this.render();
      // Someone has edited the file meanwhile.
      if (![undefined, this.#stamp].includes(this.#stampNow())) this.#moveAside();
      await writeAtomically(this.path, bytes);
      this.#stamp = this.#stampNow();
      this.#failure = undefined;
    } catch (error) {
      this.warn((this.#failure = `${this.path} lacks the latest calls: ${messageOf(error)}`));
    }
  }

  #stampNow(): string | undefined {
    const stats = lstatSync(this.path, { throwIfNoEntry: false });
    return stats && `${stats.ino} ${stats.size} ${stats.mtimeMs}`;
  }

  #moveAside(): void {
    let count = 1;
    while (existsSync(`${this.path}.${count}.bak`)) count++;
    renameSync(this.path, `${this.path}.${count}.bak`);
    this.warn(`what was in ${this.path} is now in ${this.path}.${count}.bak`);
  }
}
