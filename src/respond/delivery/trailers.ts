import { pairsOf } from '../../http/edit-pairs.js';
import type { Reply } from '../../http/reply.js';
import type { Exchange } from '../exchange.js';
import { withoutHeaders } from '../headers/raw-headers.js';
import { FRAMING_HEADERS, isBodiless } from './frame.js';
import { isHttp2 } from './over-http2.js';

/** Has `trailers` sent when the response ends, and gives the headers that announce them. */
export function withTrailers(
  { status, headers }: Pick<Reply, 'status' | 'headers'>,
  trailers: readonly string[] = [],
  exchange: Exchange,
): string[] {
  const { incoming, outgoing, request } = exchange;
  const hasNoPlace = isBodiless(status) || request.data.method === 'HEAD' || incoming.httpVersion === '1.0';
  if (trailers.length === 0 || hasNoPlace) return headers;
  const pairs = pairsOf(trailers) as [string, string][];
  outgoing.addTrailers(pairs);
  const names = [...new Set(pairs.map(([name]) => name))].join(', ');
  // HTTP/1.1 has trailers only after chunks, and some clients of HTTP/2 stop reading at a stated length.
  const framing = isHttp2(exchange) ? [] : ['transfer-encoding', 'chunked'];
  return [...withoutHeaders(headers, FRAMING_HEADERS), 'trailer', names, ...framing];
}
