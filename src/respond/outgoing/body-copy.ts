import { findHeader } from '../../http/multi-map.js';
import { decompressBody } from '../../http/read-body.js';
import type { Limits } from '../../base/limits.js';

export interface KeptBody {
  bytes: Buffer;
  /** Its Content-Encoding was undone. */
  decoded: boolean;
  /** The real size, when `bytes` is only the beginning. */
  truncatedFrom?: number;
}

/** The beginning of a body that is streamed, for the journal. */
export class BodyCopy {
  size = 0;
  readonly #chunks: Buffer[] = [];
  readonly #most: number;

  constructor({ journalBytes }: Limits) {
    // The journal would cut anything longer.
    this.#most = Math.floor(journalBytes / 4);
  }

  add(chunk: Buffer): void {
    if (this.size < this.#most) this.#chunks.push(chunk);
    this.size += chunk.length;
  }

  /** A body that cannot be decompressed within the bound is kept as it was sent. */
  async kept(headers: readonly string[]): Promise<KeptBody> {
    const bytes = Buffer.concat(this.#chunks, Math.min(this.size, this.#most));
    if (this.size > this.#most) return { bytes, decoded: false, truncatedFrom: this.size };
    const encoding = findHeader(headers, 'content-encoding');
    const plain = encoding ? await decompressBody(bytes, encoding, this.#most).catch(() => bytes) : bytes;
    return { bytes: plain, decoded: plain !== bytes };
  }
}
