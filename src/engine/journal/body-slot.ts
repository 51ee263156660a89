import { EMPTY_BODY } from '../../http/read-body.js';

const SLAB_BYTES = 128 * 1024;
/** A larger body has a buffer of its own. */
const MOST_COPIED_BYTES = 4096;

/** Small bodies, side by side. */
class Slab {
  readonly bytes = Buffer.allocUnsafeSlow(SLAB_BYTES);
  used = 0;
  bodies = 0;
  /** A reader of the journal may hold a view of it, so it is never written twice. */
  isLent = false;

  constructor(private readonly owner: Slabs) {}

  removeBody(): void {
    if (--this.bodies > 0 || this.isLent) return;
    this.used = 0;
    this.owner.takeBack(this);
  }
}

/** Uses slabs again, since a stream of new ones makes V8 collect the whole heap every few seconds. */
export class Slabs {
  #current?: Slab;
  #spare?: Slab;

  withRoomFor(length: number): Slab {
    if (!this.#current || this.#current.used + length > SLAB_BYTES) {
      this.#current = this.#spare ?? new Slab(this);
      this.#spare = undefined;
    }
    return this.#current;
  }

  takeBack(empty: Slab): void {
    if (empty !== this.#current) this.#spare = empty;
  }
}

/** A view would keep all the bytes that were read along with it, such as another call's body. */
const unshared = (body: Buffer): Buffer =>
  body.length === 0
    ? EMPTY_BODY
    : body.length < body.buffer.byteLength
      ? Buffer.from(new Uint8Array(body).buffer)
      : body;

/** Holds one body after another. */
export class BodySlot {
  #whole = EMPTY_BODY;
  #slab?: Slab;
  #start = 0;
  #end = 0;

  pack(body: Buffer, slabs: Slabs): void {
    if (body.length === 0 || body.length > MOST_COPIED_BYTES) return void (this.#whole = unshared(body));
    const slab = (this.#slab = slabs.withRoomFor(body.length));
    slab.bytes.set(body, slab.used);
    slab.bodies++;
    this.#start = slab.used;
    this.#end = slab.used += body.length;
  }

  unpack(): Buffer {
    if (!this.#slab) return this.#whole;
    this.#slab.isLent = true;
    return this.#slab.bytes.subarray(this.#start, this.#end);
  }

  empty(): void {
    this.#slab?.removeBody();
    this.#slab = undefined;
    this.#whole = EMPTY_BODY;
  }
}
