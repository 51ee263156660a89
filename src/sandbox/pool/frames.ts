// A frame is a type, a text and a binary body. Node's own IPC channel would write each message by itself.
//
//   u32 length of the rest, u8 type, u32 length of the text, the text as UTF-8, the body
const LENGTH_BYTES = 4;
const HEAD_BYTES = 9;
const SLAB_BYTES = 128 * 1024;
export const NO_BYTES: Buffer = Buffer.alloc(0);

export interface Payload {
  readonly text: string;
  readonly body: Buffer;
}

export interface Frame extends Payload {
  readonly type: number;
}

/** Gathers frames, so that many leave in one write. */
export class FrameWriter {
  count = 0;
  /** The bytes before `#start` have been taken, and may still be on their way. */
  #slab = NO_BYTES;
  #start = 0;
  #end = 0;

  add(type: number, text: string, body = NO_BYTES): void {
    const mostBytes = HEAD_BYTES + text.length * 3 + body.length;
    if (this.#end + mostBytes > this.#slab.length) this.#moveToNewSlab(mostBytes);
    const slab = this.#slab;
    const start = this.#end;
    const textBytes = slab.write(text, start + HEAD_BYTES);
    if (body.length > 0) slab.set(body, start + HEAD_BYTES + textBytes);
    this.#end += HEAD_BYTES + textBytes + body.length;
    slab.writeUInt32LE(this.#end - start - LENGTH_BYTES, start);
    slab[start + 4] = type;
    slab.writeUInt32LE(textBytes, start + 5);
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
    const frames: Frame[] = [];
    let at = 0;
    for (;;) {
      this.#bytesWanted = LENGTH_BYTES + (bytes.length - at < LENGTH_BYTES ? 0 : bytes.readUInt32LE(at));
      if (at + this.#bytesWanted > bytes.length) break;
      frames.push(frameAt(bytes, at, (at += this.#bytesWanted)));
    }
    this.#chunks = at < bytes.length ? [bytes.subarray(at)] : [];
    this.#bytes = bytes.length - at;
    return frames;
  }
}

function frameAt(bytes: Buffer, start: number, end: number): Frame {
  const bodyAt = start + HEAD_BYTES + bytes.readUInt32LE(start + 5);
  return {
    type: bytes[start + 4] as number,
    text: bytes.toString(undefined, start + HEAD_BYTES, bodyAt),
    body: bodyAt === end ? NO_BYTES : bytes.subarray(bodyAt, end),
  };
}
