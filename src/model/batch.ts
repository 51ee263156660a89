type Step = 'answer' | 'write';

const due: Record<Step, (() => void)[]> = { answer: [], write: [] };
/** How many runs of each step are on their way. */
const coming: Record<Step, number> = { answer: 0, write: 0 };

function schedule(step: Step): void {
  coming[step]++;
  setImmediate(run, step);
  // Answers must leave before the loop reads again, since Node ends a socket that it finds half closed.
  if (step === 'answer') schedule('write');
}

function run(step: Step): void {
  coming[step]--;
  for (const work of due[step].splice(0)) work();
}

/**
 * Puts work off until the event loop has read all that has arrived, and then does it in one run: answering
 * first, then writing. Code that runs between two system calls starts cold each time, clients are woken less
 * often, and a lone item waits for nothing.
 */
export class Batch<T> {
  #items: T[] = [];

  /** `work` must not throw. */
  constructor(
    private readonly step: Step,
    private readonly work: (item: T) => void,
  ) {}

  add(item: T): void {
    if (this.#items.push(item) > 1) return;
    due[this.step].push(this.#run);
    if (coming[this.step] === 0) schedule(this.step);
  }

  readonly #run = (): void => {
    const items = this.#items;
    this.#items = [];
    for (const item of items) this.work(item);
  };
}
