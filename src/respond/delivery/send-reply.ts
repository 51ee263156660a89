import type { Reply } from '../../http/reply.js';
import type { Answer } from '../answer.js';
import type { AddNotes, Exchange } from '../exchange.js';
import { withoutHeaders } from '../headers/raw-headers.js';
import { compressed } from './compress.js';
import type { ConnectionPlan } from './delivery.js';
import { FRAMING_HEADERS, framed, isBodiless } from './frame.js';
import { goAway, isHttp2 } from './over-http2.js';
import { withTrailers } from './trailers.js';
import { onAbort, sleep } from './wait.js';
import { AT_ONCE, paceOf, writeBody } from './write-body.js';

/** Sends a reply that is compressed, dripped or has connection options. The journal has it uncompressed. */
export async function sendReply(
  { reply, notes, delivery = {} }: Answer,
  exchange: Exchange,
): Promise<AddNotes> {
  const { outgoing, request } = exchange;
  const { compress, drip, connection = {}, trailers } = delivery;
  const { method } = request.data;
  const whole = framed(compress ? await compressed(reply, compress, request) : reply, method);
  const headers = withTrailers(
    { ...whole, headers: connectionHeaders(whole, connection, exchange) },
    trailers,
    exchange,
  );
  const addNotes = exchange.record(compress ? framed(reply, method) : { ...whole, headers }, notes);

  const { closeAfterMs, header } = connection;
  if (!isHttp2(exchange)) closeAfter(closeAfterMs, exchange);
  else if (closeAfterMs !== undefined || header === 'close') goAway(closeAfterMs ?? 0, exchange);
  outgoing.writeHead(whole.status, whole.statusText, headers);
  if (drip) outgoing.flushHeaders();
  const pace = drip
    ? paceOf(drip, whole.body.length)
    : { ...AT_ONCE, bytes: connection.chunkSize ?? Infinity };
  await writeBody(whole.body, pace, exchange);
  outgoing.end();
  return addNotes;
}

function connectionHeaders(
  reply: Reply,
  { header, chunkSize, contentLength }: ConnectionPlan,
  { outgoing }: Exchange,
): string[] {
  let { headers } = reply;
  // Removing a header that was never set is how Node is told not to add it.
  if (header === 'none') outgoing.removeHeader('connection');
  if (header)
    headers = [
      ...(header === 'none' ? [] : ['connection', header]),
      ...withoutHeaders(headers, ['connection']),
    ];
  if ((chunkSize === undefined && contentLength === undefined) || isBodiless(reply.status)) return headers;
  headers = withoutHeaders(headers, FRAMING_HEADERS);
  if (typeof contentLength === 'number') return [...headers, 'content-length', String(contentLength)];
  if (chunkSize === undefined) outgoing.removeHeader('transfer-encoding');
  return headers;
}

function closeAfter(ms: number | undefined, { host, incoming: { socket }, outgoing }: Exchange): void {
  if (ms === undefined) return;
  outgoing.once('finish', () => {
    const waited = sleep(ms, (wake) => {
      socket.once('close', wake);
      return onAbort(host.stopping, wake);
    });
    void waited.then(() => socket.destroySoon());
  });
}
