import { type Reply, replySize } from './reply.js';

/**
 * A reply that states its true length, and goes to call after call unchanged. What each call needs of it is kept
 * here: among thousands of mocks, every further object that a call touches is a wait for memory.
 */
export class FixedReply implements Reply {
  readonly status: number;
  readonly statusText: string | undefined;
  readonly headers: string[];
  readonly body: Buffer;
  // Private, so that a changed copy does not take them along.
  readonly #size: number;
  #wireText?: string;
  #dateAt = 0;

  constructor(reply: Reply) {
    ({ status: this.status, statusText: this.statusText, headers: this.headers, body: this.body } = reply);
    this.#size = replySize(reply);
  }

  get size(): number {
    return this.#size;
  }

  /** The bytes that `keepWireBytes` was given, with another Date line. */
  wireBytes(dateLine: Buffer): Buffer | undefined {
    if (this.#wireText === undefined) return undefined;
    const bytes = Buffer.from(this.#wireText, 'latin1');
    bytes.set(dateLine, this.#dateAt);
    return bytes;
  }

  /** Their Date line starts at `dateAt`. */
  keepWireBytes(bytes: Buffer, dateAt: number): void {
    // A string is one object, where a buffer is three.
    this.#wireText = bytes.toString('latin1');
    this.#dateAt = dateAt;
  }
}
