/** Lets a few tasks run at a time, and gives the event loop a turn between rounds. */
export class Turnstile {
  #waiting: (() => void)[] = [];
  #next = 0;
  #running = 0;

  constructor(private readonly width: number) {}

  async run<T>(task: () => Promise<T>): Promise<T> {
    if (this.#running < this.width) this.#running++;
    else await new Promise<void>((resolve) => this.#waiting.push(resolve));
    try {
      return await task();
    } finally {
      this.#handOver();
    }
  }

  #handOver(): void {
    const successor = this.#waiting[this.#next];
    if (!successor) {
      [this.#waiting, this.#next] = [[], 0];
      this.#running--;
      return;
    }
    this.#next++;
    setImmediate(successor);
  }
}
