import { statSync } from 'node:fs';

const SHORTEST_PAUSE_MS = 150;
/** With very many files, looking still takes no more than this share of the time. */
const TIME_SHARE = 0.02;

/**
 * Notices changed files by looking at them. Unlike file-system events, that also works on container mounts
 * and network drives, through swapped links, and for an edit made while the server was starting.
 */
export class FileWatcher {
  #seen: Map<string, string>;
  #seenAt = Date.now();
  #changed = new Set<string>();
  #timer?: NodeJS.Timeout;
  #closed = false;

  /** Make it before the files are first read. `list` gives the files that matter at the moment. */
  constructor(private readonly list: () => Iterable<string>) {
    this.#seen = this.#look();
  }

  /** Calls `onChange`, which must not throw, once the changed files have come to rest. */
  start(onChange: (changed: ReadonlySet<string>) => Promise<void>): void {
    const round = async (): Promise<void> => {
      const began = performance.now();
      const atRest = !this.#compare();
      const pause = Math.max(SHORTEST_PAUSE_MS, (performance.now() - began) / TIME_SHARE);
      if (atRest && this.#changed.size > 0) {
        const changed = this.#changed;
        this.#changed = new Set();
        await onChange(changed);
      }
      if (!this.#closed) this.#timer = setTimeout(() => void round(), pause).unref();
    };
    void round();
  }

  /** Starts to follow files that a load has just read, without taking them for changed. */
  adopt(paths: Iterable<string>): void {
    for (const path of paths) {
      if (this.#seen.has(path)) continue;
      const { stamp, changedAt } = inspect(path);
      if (changedAt <= this.#seenAt) this.#seen.set(path, stamp);
    }
  }

  close(): void {
    this.#closed = true;
    clearTimeout(this.#timer);
  }

  #look(): Map<string, string> {
    this.#seenAt = Date.now();
    return new Map(Array.from(this.list(), (path) => [path, inspect(path).stamp]));
  }

  #compare(): boolean {
    const [before, now] = [this.#seen, this.#look()];
    this.#seen = now;
    const differing = [...new Set([...before.keys(), ...now.keys()])].filter(
      (path) => before.get(path) !== (now.get(path) ?? inspect(path).stamp),
    );
    for (const path of differing) this.#changed.add(path);
    return differing.length > 0;
  }
}

function inspect(path: string): { stamp: string; changedAt: number } {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(path);
    return { stamp: `${ino} ${size} ${mtimeMs} ${ctimeMs}`, changedAt: Math.floor(ctimeMs) };
  } catch {
    return { stamp: 'missing', changedAt: 0 };
  }
}
