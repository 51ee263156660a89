/** Runs tasks one after another, in the order given. */
export class SerialQueue {
  #tail: Promise<unknown> = Promise.resolve();
  #length = 0;

  get isIdle(): boolean {
    return this.#length === 0;
  }

  run<T>(task: () => T | Promise<T>): Promise<T> {
    this.#length++;
    const result = this.#tail.then(task);
    const done = (): number => this.#length--;
    this.#tail = result.then(done, done);
    return result;
  }
}
