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

  /** The text that `keepWireText` was given, with another Date line. */
  wireText(dateLine: string): string | undefined {
    const text = this.#wireText;
    return text && text.slice(0, this.#dateAt) + dateLine + text.slice(this.#dateAt + dateLine.length);
  }

  /** `text` holds one byte in each character, and its Date line starts at `dateAt`. */
  keepWireText(text: string, dateAt: number): void {
    // The copy is in one piece, where a joined string keeps its parts.
    this.#wireText = Buffer.from(text, 'latin1').toString('latin1');
    this.#dateAt = dateAt;
  }
}
