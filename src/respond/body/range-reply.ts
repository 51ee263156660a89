import { randomUUID } from 'node:crypto';
import type ParseRange from 'range-parser';
import { lazyModule } from '../../base/lazy-module.js';
import { findHeader } from '../../http/multi-map.js';
import type { Reply } from '../../http/reply.js';
import { withoutHeaders } from '../headers/raw-headers.js';

const parseRange = lazyModule<typeof ParseRange>('range-parser');

const UNSATISFIABLE = -1;

/** The 206 for a Range header, or `whole` where the header is to be ignored. Undefined if no range is in the body. */
export function rangeReply(whole: Reply, range: string): Reply | undefined {
  const { body } = whole;
  const size = body.length;
  if (!/^bytes=/i.test(range) || size === 0) return whole;
  // The parser refuses an empty item, and a suffix that is longer than the body. HTTP allows both.
  const items = range
    .slice('bytes='.length)
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean)
    .map((item) => (/^-\d+$/.test(item) && -Number(item) > size ? '0-' : item));
  const ranges = parseRange()(size, `bytes=${items.join()}`, { combine: true });
  if (typeof ranges === 'number') return ranges === UNSATISFIABLE ? undefined : whole;

  const parts = ranges.map(({ start, end }) => ({
    place: `bytes ${start}-${end}/${size}`,
    bytes: body.subarray(start, end + 1),
  }));
  const headers = withoutHeaders(whole.headers, ['content-length', 'content-range']);
  const [first, second] = parts;
  if (first && !second)
    return { status: 206, headers: ['content-range', first.place, ...headers], body: first.bytes };

  const boundary = randomUUID();
  const type = findHeader(headers, 'content-type');
  const opening = `--${boundary}\r\n${type === undefined ? '' : `Content-Type: ${type}\r\n`}`;
  const pieces = parts.flatMap(({ place, bytes }) => [
    `${opening}Content-Range: ${place}\r\n\r\n`,
    bytes,
    '\r\n',
  ]);
  return {
    status: 206,
    headers: [
      'content-type',
      `multipart/byteranges; boundary=${boundary}`,
      ...withoutHeaders(headers, ['content-type']),
    ],
    body: Buffer.concat(
      [...pieces, `--${boundary}--\r\n`].map((piece) =>
        typeof piece === 'string' ? Buffer.from(piece, 'latin1') : piece,
      ),
    ),
  };
}
