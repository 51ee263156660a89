// A frame is two 32-bit lengths, a JSON header and a binary body. Node's own IPC channel would write each
// message by itself and turn bodies into JSON.
const PREFIX_BYTES = 8;
export const NO_BYTES: Buffer = Buffer.alloc(0);

export interface Frame<Header = unknown> {
  header: Header;
  body: Buffer;
}

/** Gathers frames, so that many leave in one write. */
export class FrameWriter {
  #pending: { json: string; jsonBytes: number; body: Buffer }[] = [];
  #bytes = 0;

  get count(): number {
    return this.#pending.length;
  }

  add(header: unknown, body = NO_BYTES): void {
    const json = JSON.stringify(header);
    const jsonBytes = Buffer.byteLength(json);
    this.#pending.push({ json, jsonBytes, body });
    this.#bytes += PREFIX_BYTES + jsonBytes + body.length;
  }

  take(): Buffer {
    const batch = Buffer.allocUnsafe(this.#bytes);
    let at = 0;
    for (const { json, jsonBytes, body } of this.#pending) {
      at = batch.writeUInt32LE(body.length, batch.writeUInt32LE(jsonBytes, at));
      at += batch.write(json, at);
      at += body.copy(batch, at);
    }
    this.#pending = [];
    this.#bytes = 0;
    return batch;
  }
}

export class FrameReader<Header> {
  #chunks: Buffer[] = [];
  #bytes = 0;
  #bytesWanted = PREFIX_BYTES;

  /** Gives the frames that `chunk` completes. Their bodies are views into the bytes read. */
  read(chunk: Buffer): Frame<Header>[] {
    this.#chunks.push(chunk);
    this.#bytes += chunk.length;
    if (this.#bytes < this.#bytesWanted) return [];
    const bytes = this.#chunks.length === 1 ? chunk : Buffer.concat(this.#chunks);
    const frames: Frame<Header>[] = [];
    let at = 0;
    for (;;) {
      this.#bytesWanted = PREFIX_BYTES;
      if (bytes.length - at < PREFIX_BYTES) break;
      const bodyAt = at + PREFIX_BYTES + bytes.readUInt32LE(at);
      const end = bodyAt + bytes.readUInt32LE(at + 4);
      this.#bytesWanted = end - at;
      if (end > bytes.length) break;
      const header = JSON.parse(bytes.toString('utf8', at + PREFIX_BYTES, bodyAt)) as Header;
      frames.push({ header, body: end === bodyAt ? NO_BYTES : bytes.subarray(bodyAt, end) });
      at = end;
    }
    this.#chunks = at < bytes.length ? [bytes.subarray(at)] : [];
    this.#bytes = bytes.length - at;
    return frames;
  }
}
