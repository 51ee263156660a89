import { findHeader } from '../../http/multi-map.js';
import { EMPTY_BODY } from '../../http/read-body.js';
import type { Reply } from '../../http/reply.js';
import { withoutHeaders } from '../headers/raw-headers.js';

/** The headers that say where a body ends. */
export const FRAMING_HEADERS = ['content-length', 'transfer-encoding', 'trailer'];
const FRAMING = new RegExp(`^(?:${FRAMING_HEADERS.join('|')})$`, 'i');

export const isBodiless = (status: number): boolean => status === 204 || status === 205 || status === 304;

/**
 * The reply as it goes on the wire: with the true length, and with no body where HTTP allows none.
 * Content-Length comes last, because Node garbles a Content-Disposition that follows it.
 */
export function framed(reply: Reply, method: string): Reply {
  const isHead = method === 'HEAD';
  const { status, headers, body } = reply;
  const bodiless = isBodiless(status);
  const length = String(status === 205 ? 0 : body.length);
  const endsWithLength = headers.at(-1) === length && headers.at(-2) === 'content-length';
  if (!isHead && !bodiless && endsWithLength && !hasOtherFraming(headers)) return reply;

  const chunked = !isHead && !bodiless && /chunked\s*$/i.test(findHeader(headers, 'transfer-encoding') ?? '');
  if (chunked) return { ...reply, headers: withoutHeaders(headers, ['content-length']) };
  const kept = withoutHeaders(headers, FRAMING_HEADERS);
  if (status !== 204 && status !== 304) {
    // A mock for HEAD may state the size of a body that it does not hold.
    const stated = isHead && body.length === 0 ? findHeader(headers, 'content-length') : undefined;
    kept.push('content-length', stated !== undefined && /^\d+$/.test(stated) ? stated : length);
  }
  return { ...reply, headers: kept, body: isHead || bodiless ? EMPTY_BODY : body };
}

/** Whether any header before the last has a say in where the body ends. */
function hasOtherFraming(headers: readonly string[]): boolean {
  for (let at = 0; at < headers.length - 2; at += 2) if (FRAMING.test(headers[at] ?? '')) return true;
  return false;
}
