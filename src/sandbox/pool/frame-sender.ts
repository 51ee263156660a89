import type { Writable } from 'node:stream';
import { Batch } from '../../model/batch.js';
import { type Field, FrameWriter } from './frames.js';

/** Waking a worker costs as much as several calls, but with larger batches the two processes would take turns. */
const [ENOUGH_FRAMES, MOST_FRAMES] = [16, 32];
/** A busy client sends its next request within this many turns of the event loop. No timer is as fine. */
const LINGER_TURNS = 8;
/** However long the turns are, and however often a frame renews the wait. */
const LINGER_MS = 1;
/** How many batches may linger after the last sign of a crowd. */
const CROWDED_BATCHES = 16;

/** Sends frames to a worker in batches: at the end of the event loop's turn or, in a crowd, once no more come. */
export class FrameSender {
  static readonly #checks = new Batch<FrameSender>('write', (sender) => sender.#check());

  readonly #writer = new FrameWriter();
  #isCheckDue = false;
  #quietTurns = 0;
  #crowdedBatches = 0;
  #lingersUntil?: number;

  constructor(private readonly output: Writable) {}

  send(type: number, fields: readonly Field[], body?: Buffer): void {
    this.#writer.add(type, fields, body);
    this.#quietTurns = 0;
    if (this.#writer.count >= MOST_FRAMES) this.flush();
    else this.#checkLater();
  }

  /** Says that many calls are under way, so that waiting for the next one pays. */
  noteCrowd(): void {
    this.#crowdedBatches = CROWDED_BATCHES;
  }

  flush(): void {
    this.output.write(this.#writer.take());
    if (this.output.writableLength === 0) this.#writer.rewind();
    if (this.#crowdedBatches > 0) this.#crowdedBatches--;
    this.#lingersUntil = undefined;
  }

  #checkLater(): void {
    if (!this.#isCheckDue) FrameSender.#checks.add(this);
    this.#isCheckDue = true;
  }

  #check(): void {
    this.#isCheckDue = false;
    if (this.#writer.count === 0) return;
    if (this.#lingers()) this.#checkLater();
    else this.flush();
  }

  #lingers(): boolean {
    const expectsMore = this.#crowdedBatches > 0 && this.#writer.count < ENOUGH_FRAMES;
    if (!expectsMore || this.#quietTurns++ >= LINGER_TURNS) return false;
    const now = performance.now();
    return now < (this.#lingersUntil ??= now + LINGER_MS);
  }
}
