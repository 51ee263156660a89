const FIRST_SLAB_BYTES = 4 * 1024;
const LARGEST_SLAB_BYTES = 256 * 1024;

/** Memory in which entries lie side by side. */
export interface Slab {
  readonly bytes: Buffer;
  /** Where the next entry goes. */
  end: number;
  entries: number;
}

/** Uses an emptied slab again, since a stream of new ones would make V8 collect the whole heap again and again. */
export class Slabs {
  #current?: Slab;
  #spare?: Slab;

  /** A slab with room for one more entry of at most `bytes`. Give it back when that entry goes. */
  take(bytes: number): Slab {
    let slab = this.#current;
    if (!slab || slab.end + bytes > slab.bytes.length) {
      // They start small, because a server may have a thousand spaces, each with a journal.
      const size = Math.min(LARGEST_SLAB_BYTES, slab ? slab.bytes.length * 2 : FIRST_SLAB_BYTES);
      const wanted = Math.max(size, bytes);
      slab =
        this.#spare && this.#spare.bytes.length >= wanted
          ? this.#spare
          : { bytes: Buffer.allocUnsafeSlow(wanted), end: 0, entries: 0 };
      [this.#current, this.#spare] = [slab, undefined];
    }
    slab.entries++;
    return slab;
  }

  giveBack(slab: Slab): void {
    if (--slab.entries > 0) return;
    slab.end = 0;
    if (slab !== this.#current) this.#spare = slab;
  }
}
