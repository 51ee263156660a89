import type { IncomingMessage } from 'node:http';
import type { Http2ServerRequest } from 'node:http2';
import { promisify } from 'node:util';
import { brotliDecompress, gunzip, inflate, inflateRaw } from 'node:zlib';
import { messageOf } from '../base/errors.js';
import { findHeader } from './multi-map.js';

export const EMPTY_BODY: Buffer = Buffer.alloc(0);

/** A body that the server will not take, with the status that says so. */
export class BodyRefusal extends Error {
  constructor(
    readonly status: 400 | 413,
    message: string,
  ) {
    super(message);
  }
}

export class UploadAborted extends Error {}

const tooLarge = (what: string, limit: number): BodyRefusal =>
  new BodyRefusal(413, `${what} is larger than the limit of ${limit} bytes; raise it with --max-body-size`);

export function hasBody(incoming: IncomingMessage): boolean {
  if (incoming.httpVersionMajor === 2)
    return !(incoming as unknown as Http2ServerRequest).stream.endAfterHeaders;
  const { rawHeaders } = incoming;
  return (
    Number(findHeader(rawHeaders, 'content-length') ?? 0) > 0 ||
    findHeader(rawHeaders, 'transfer-encoding') !== undefined
  );
}

/**
 * The bytes as they were sent. `makeRoom` is told the size so far, and reading pauses while its promise is pending.
 * @throws BodyRefusal, UploadAborted
 */
export function readWireBody(
  incoming: IncomingMessage,
  limit: number,
  makeRoom?: (size: number) => Promise<void> | undefined,
): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    if (Number(findHeader(incoming.rawHeaders, 'content-length')) > limit) throw tooLarge('the body', limit);
    const chunks: Buffer[] = [];
    let size = 0;
    incoming.on('data', (chunk: Buffer) => {
      const sizeBefore = size;
      size += chunk.length;
      if (size <= limit) {
        chunks.push(chunk);
        const room = makeRoom?.(size);
        if (!room) return;
        incoming.pause();
        void room.then(() => incoming.resume());
      } else if (sizeBefore <= limit) {
        chunks.length = 0;
        reject(tooLarge('the body', limit));
      }
    });
    // The listeners live as long as the call, and must not keep a second copy of its body.
    incoming.on('end', () =>
      resolve(chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks.splice(0))),
    );
    incoming.on('error', () => reject(new UploadAborted('the client left before it had sent its request')));
  });
}

type Decoder = (bytes: Buffer, options: { maxOutputLength: number }) => Promise<Buffer>;

// Promisified on use, so that zlib is not loaded at start-up.
const unzip: Decoder = (bytes, options) => promisify(gunzip)(bytes, options);

const DECODERS = new Map<string, Decoder>([
  ['gzip', unzip],
  ['x-gzip', unzip],
  ['br', (bytes, options) => promisify(brotliDecompress)(bytes, options)],
  // Some clients leave out the zlib header, whose first byte always ends in 8.
  [
    'deflate',
    (bytes, options) => promisify(((bytes[0] ?? 0) & 0x0f) === 8 ? inflate : inflateRaw)(bytes, options),
  ],
]);

/** Undoes a Content-Encoding. A coding that we do not know is left in place. @throws BodyRefusal */
export async function decompressBody(
  wireBody: Buffer,
  contentEncoding: string,
  limit: number,
): Promise<Buffer> {
  let body = wireBody;
  for (const coding of contentEncoding
    .toLowerCase()
    .split(/\s*,\s*/)
    .reverse()) {
    if (coding === 'identity') continue;
    const decode = DECODERS.get(coding);
    if (!decode || body.length === 0) break;
    try {
      body = await decode(body, { maxOutputLength: limit });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE')
        throw tooLarge('the decompressed body', limit);
      throw new BodyRefusal(
        400,
        `the body is not the ${coding} data that its Content-Encoding says: ${messageOf(error)}`,
      );
    }
  }
  return body;
}

/** The decompressed body. @throws BodyRefusal, UploadAborted */
export async function readBody(incoming: IncomingMessage, limit: number): Promise<Buffer> {
  const wireBody = hasBody(incoming) ? await readWireBody(incoming, limit) : EMPTY_BODY;
  const encoding = findHeader(incoming.rawHeaders, 'content-encoding');
  return encoding ? decompressBody(wireBody, encoding, limit) : wireBody;
}
