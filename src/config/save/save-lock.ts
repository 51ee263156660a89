import { createHash, randomBytes, randomInt } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { connect, createServer, type Server } from 'node:net';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';

/** In bytes, on macOS. Node cuts a longer one without a word. */
const LONGEST_SOCKET_PATH = 103;
const TRIES = 6;
const HAS_SOCKET_FILES = process.platform !== 'win32';

export class FileInUse extends Error {}

const digest = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 8);

/**
 * Keeps other servers off a file, by listening on a socket beside it. The system closes the socket when its
 * process dies and not while it is busy or paused, which a lock file's age or process id cannot tell.
 */
export class SaveLock {
  readonly #folder: string;
  readonly #prefix: string;
  readonly #name: string;
  #socket?: Server;

  /** `path` is the file itself, and no link to it. */
  constructor(private readonly path: string) {
    this.#folder = dirname(path);
    this.#prefix = `.${digest(basename(path))}-`;
    this.#name = `${this.#prefix}${process.pid}-${randomBytes(3).toString('hex')}.lock`;
  }

  /** @throws FileInUse, or the system's error where the folder cannot hold a socket. */
  async take(): Promise<void> {
    if (!HAS_SOCKET_FILES) return this.#takePipe();
    const isTooLong = Buffer.byteLength(join(this.#folder, this.#name)) + 8 > LONGEST_SOCKET_PATH;
    if (!isTooLong) return this.#takeIn(this.#folder);
    const shortcut = join(tmpdir(), `mw-${randomBytes(4).toString('hex')}`);
    symlinkSync(this.#folder, shortcut);
    return this.#takeIn(shortcut).finally(() => rmSync(shortcut, { force: true }));
  }

  /** The socket was there and is gone, so another server may have come since. */
  get isLost(): boolean {
    return HAS_SOCKET_FILES && this.#socket !== undefined && !existsSync(join(this.#folder, this.#name));
  }

  release(): void {
    if (!this.#socket?.listening) return;
    this.#socket.close();
    rmSync(join(this.#folder, this.#name), { force: true });
  }

  /** Each server shows itself before it looks for others, so two never both win. Both may yield, and try again. */
  async #takeIn(folder: string): Promise<void> {
    for (let tries = 1; ; tries++) {
      await this.#listen(join(folder, this.#name));
      const rival = await this.#liveRival(folder);
      if (rival === undefined) return;
      this.release();
      if (tries === TRIES)
        throw new FileInUse(`another server (process ${rival.split('-')[1]}) saves to this file`);
      await setTimeout(randomInt(60));
    }
  }

  async #liveRival(folder: string): Promise<string | undefined> {
    for (const name of readdirSync(folder)) {
      if (name === this.#name || !name.startsWith(this.#prefix) || !name.endsWith('.lock')) continue;
      if (await answers(join(folder, name))) return name;
      rmSync(join(folder, name), { force: true });
    }
    return undefined;
  }

  async #takePipe(): Promise<void> {
    await this.#listen(`\\\\.\\pipe\\mockwright-${digest(this.path.toLowerCase())}`).catch(
      (error: NodeJS.ErrnoException) => {
        throw error.code === 'EADDRINUSE' ? new FileInUse('another server saves to this file') : error;
      },
    );
  }

  async #listen(path: string): Promise<void> {
    this.release();
    const socket = createServer((visitor) => visitor.destroy()).unref();
    // A server of another user must be able to knock.
    await once(socket.listen({ path, exclusive: true, writableAll: true }), 'listening');
    this.#socket = socket.on('error', () => undefined);
  }
}

async function answers(path: string): Promise<boolean> {
  const socket = connect(path);
  try {
    await once(socket, 'connect');
    return true;
  } catch (error) {
    return !['ECONNREFUSED', 'ENOENT', 'ENOTSOCK'].includes((error as NodeJS.ErrnoException).code ?? '');
  } finally {
    socket.destroy();
  }
}
