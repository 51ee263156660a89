import { promisify } from 'node:util';
import { brotliCompress, constants, deflate, gzip } from 'node:zlib';
import { findHeader } from '../../http/multi-map.js';
import type { Reply } from '../../http/reply.js';
import type { MockRequest } from '../../http/request.js';
import { type Encoding, ENCODINGS } from '../../model/response-definition.js';
import { headerItems, varyingBy } from '../headers/raw-headers.js';
import { isBodiless } from './frame.js';

// Promisified on use, so that zlib is not loaded at start-up.
const COMPRESSORS: Record<Encoding, (body: Buffer) => Promise<Buffer>> = {
  gzip: (body) => promisify(gzip)(body),
  deflate: (body) => promisify(deflate)(body),
  // The default quality is meant for files, and takes seconds a megabyte.
  br: (body) => promisify(brotliCompress)(body, { params: { [constants.BROTLI_PARAM_QUALITY]: 4 } }),
};

/** A static body is the same Buffer on every call, and so is compressed once. */
const results = new WeakMap<Buffer, Partial<Record<Encoding, Promise<Buffer>>>>();

export async function compressed(
  reply: Reply,
  wanted: true | Encoding,
  request: MockRequest,
): Promise<Reply> {
  const { body, status } = reply;
  if (body.length === 0 || isBodiless(status) || findHeader(reply.headers, 'content-encoding')) return reply;
  const encoding = wanted === true ? acceptedEncoding(request) : wanted;
  const headers = wanted === true ? varyingBy(reply.headers, 'Accept-Encoding') : reply.headers;
  if (!encoding) return { ...reply, headers };
  const known = results.get(body) ?? {};
  // A key that the journal keeps alive would keep its result alive too, so only a body seen before is kept.
  const result = known[encoding] ?? COMPRESSORS[encoding](body);
  results.set(body, results.has(body) ? { ...known, [encoding]: result } : known);
  return { ...reply, headers: ['content-encoding', encoding, ...headers], body: await result };
}

function acceptedEncoding({ data }: MockRequest): Encoding | undefined {
  const qualities = new Map(
    headerItems(data.rawHeaders, 'accept-encoding').map((item) => [
      item.split(';')[0]?.trim(),
      Number(/;\s*q=([\d.]+)/.exec(item)?.[1] ?? 1),
    ]),
  );
  const quality = (encoding: Encoding): number => qualities.get(encoding) ?? qualities.get('*') ?? 0;
  return ENCODINGS.filter((encoding) => quality(encoding) > 0).sort((a, b) => quality(b) - quality(a))[0];
}
