import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';
import { findHeader } from '../../http/multi-map.js';
import { decompressBody, readWireBody } from '../../http/read-body.js';
import type { Reply } from '../../http/reply.js';
import type { RequestData } from '../../http/request.js';
import { endToEndHeaders } from '../../respond/headers/raw-headers.js';
import { lengthHeader } from '../../respond/outgoing/open-request.js';
import { CALLBACK_TIMEOUT_MS } from './callback-clients.js';

/** Sends the request that a forward callback has made. Gives the whole response, decompressed. */
export async function sendRequest(origin: string, request: RequestData, mostBytes: number): Promise<Reply> {
  const { method, url: path, rawHeaders, body } = request;
  const target = new URL(origin);
  const host = findHeader(rawHeaders, 'host') === undefined ? ['Host', target.host] : [];
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    const options = {
      method,
      path,
      headers: [...host, ...rawHeaders, ...lengthHeader(method, body.length)],
      agent: false,
      signal: AbortSignal.timeout(CALLBACK_TIMEOUT_MS),
      // MockServer trusts any certificate of the servers that it forwards to.
      rejectUnauthorized: false,
    };
    (target.protocol === 'https:' ? https : http)
      .request(target, options, resolve)
      .on('error', reject)
      .end(body);
  });
  const bytes = await readWireBody(response, mostBytes);
  const encoding = bytes.length > 0 && response.headers['content-encoding'];
  return {
    status: response.statusCode ?? 502,
    statusText: response.statusMessage,
    headers: endToEndHeaders(response.rawHeaders, ['content-length', 'content-encoding']),
    body: encoding ? await decompressBody(bytes, encoding, mostBytes) : bytes,
  };
}
