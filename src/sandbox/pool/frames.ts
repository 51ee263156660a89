// A frame is a type, a list of fields and a binary body. Node's own IPC channel would write each message by
// itself, and JSON for every call would cost as much as running its scripts.
//
//   frame: u32 length of the rest, u8 type, u32 number of fields, the fields, the body
//   field: u8 tag, then nothing, an f64, or a u32 length and UTF-8
const LENGTH_BYTES = 4;
const HEAD_BYTES = 9;
const MOST_FIELD_OVERHEAD = 9;
const [ABSENT, NUMBER, TEXT] = [0, 1, 2];
const SLAB_BYTES = 128 * 1024;
export const NO_BYTES: Buffer = Buffer.alloc(0);

export type Field = string | number | undefined;

export interface Payload {
  readonly fields: readonly Field[];
  readonly body: Buffer;
}

export interface Frame extends Payload {
  readonly type: number;
}

const viewOf = (bytes: Buffer): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Gathers frames, so that many leave in one write. */
export class FrameWriter {
  count = 0;
  /** The bytes before `#start` have been taken, and may still be on their way. */
  #slab = NO_BYTES;
  #view = viewOf(NO_BYTES);
  #start = 0;
  #end = 0;

  add(type: number, fields: readonly Field[], body = NO_BYTES): void {
    let mostBytes = HEAD_BYTES + fields.length * MOST_FIELD_OVERHEAD + body.length;
    for (const field of fields) if (typeof field === 'string') mostBytes += field.length * 3;
    if (this.#end + mostBytes > this.#slab.length) this.#moveToNewSlab(mostBytes);
    const slab = this.#slab;
    const view = this.#view;
    let at = this.#end + HEAD_BYTES;
    for (const field of fields) {
      if (field === undefined) slab[at++] = ABSENT;
      else if (typeof field === 'number') {
        slab[at] = NUMBER;
        view.setFloat64(at + 1, field, true);
        at += 9;
      } else {
        const length = slab.write(field, at + 5);
        slab[at] = TEXT;
        view.setUint32(at + 1, length, true);
        at += 5 + length;
      }
    }
    if (body.length > 0) slab.set(body, at);
    view.setUint32(this.#end, at + body.length - this.#end - LENGTH_BYTES, true);
    slab[this.#end + 4] = type;
    view.setUint32(this.#end + 5, fields.length, true);
    this.#end = at + body.length;
    this.count++;
  }

  take(): Buffer {
    const batch = this.#slab.subarray(this.#start, this.#end);
    this.#start = this.#end;
    this.count = 0;
    if (this.#slab.length > SLAB_BYTES) this.#moveToNewSlab(0);
    return batch;
  }

  /** Lets the memory of all that has been taken be used again. Call it only straight after `take`. */
  rewind(): void {
    this.#start = this.#end = 0;
  }

  #moveToNewSlab(room: number): void {
    const pending = this.#slab.subarray(this.#start, this.#end);
    this.#slab = Buffer.allocUnsafeSlow(Math.max(SLAB_BYTES, pending.length * 2 + room));
    this.#slab.set(pending);
    this.#view = viewOf(this.#slab);
    this.#start = 0;
    this.#end = pending.length;
  }
}

export class FrameReader {
  #chunks: Buffer[] = [];
  #bytes = 0;
  #bytesWanted = LENGTH_BYTES;

  /** Gives the frames that `chunk` completes. Their bodies are views into the bytes read. */
  read(chunk: Buffer): Frame[] {
    this.#chunks.push(chunk);
    this.#bytes += chunk.length;
    if (this.#bytes < this.#bytesWanted) return [];
    const bytes = this.#chunks.length === 1 ? chunk : Buffer.concat(this.#chunks);
    const view = viewOf(bytes);
    const frames: Frame[] = [];
    let at = 0;
    for (;;) {
      this.#bytesWanted = LENGTH_BYTES + (bytes.length - at < LENGTH_BYTES ? 0 : view.getUint32(at, true));
      if (at + this.#bytesWanted > bytes.length) break;
      frames.push(frameAt(bytes, view, at, (at += this.#bytesWanted)));
    }
    this.#chunks = at < bytes.length ? [bytes.subarray(at)] : [];
    this.#bytes = bytes.length - at;
    return frames;
  }
}

function frameAt(bytes: Buffer, view: DataView, start: number, end: number): Frame {
  // oxlint-disable-next-line unicorn/no-new-array -- an array that grows reserves room for sixteen more
  const fields = new Array<Field>(view.getUint32(start + 5, true));
  let at = start + HEAD_BYTES;
  for (let index = 0; index < fields.length; index++) {
    const tag = bytes[at++];
    if (tag === ABSENT) fields[index] = undefined;
    else if (tag === NUMBER) {
      const number = view.getFloat64(at, true);
      // A whole number is several times faster as a key when V8 knows it for one.
      fields[index] = (number | 0) === number ? number | 0 : number;
      at += 8;
    } else {
      const textAt = at + 4;
      at = textAt + view.getUint32(at, true);
      fields[index] = bytes.toString(undefined, textAt, at);
    }
  }
  return { type: view.getUint8(start + 4), fields, body: at === end ? NO_BYTES : bytes.subarray(at, end) };
}
