import { type IncomingMessage, type RequestListener, type ServerResponse, STATUS_CODES } from 'node:http';
import {
  createServer,
  type Http2Server,
  type Http2ServerRequest,
  type Http2ServerResponse,
} from 'node:http2';
import type { Limits } from '../../base/limits.js';
import { problemReply } from '../../respond/problem-reply.js';
import { type ConnectionRefusal, slowUpload, tooLargeHeaders, UNKNOWN_EXPECT } from '../refuse-connection.js';
import { UploadPauses } from '../upload-pauses.js';
import { Http2Request, Http2Response } from './messages.js';

/** Calls at once on one connection. Clients are told, and make further ones wait. */
const MOST_CALLS = 250;
const MB = 1024 * 1024;

export interface Http2Host {
  serve: RequestListener;
  limits: Limits;
  /** Logs a refusal. */
  refused(refusal: ConnectionRefusal): void;
}

/** It never listens, and is only handed sockets. */
export function http2Server(host: Http2Host): Http2Server {
  const { serve, limits } = host;
  const refuse = (outgoing: Http2ServerResponse, refusal: ConnectionRefusal): void => {
    host.refused(refusal);
    const { status = 400, detail } = refusal;
    const { headers, body } = problemReply(status, STATUS_CODES[status] ?? '', detail);
    if (!outgoing.headersSent) (outgoing as Http2Response).writeHead(status, headers).end(body);
  };
  const limitUpload = (incoming: Http2ServerRequest, outgoing: Http2ServerResponse): void => {
    const { stream } = incoming;
    const pauses = new UploadPauses(incoming);
    const expire = (): void => {
      if (stream.destroyed || stream.state.remoteClose === 1) return;
      refuse(outgoing, slowUpload(limits));
      incoming.destroy(new Error('timed out'));
      stream.close();
    };
    const timer = setTimeout(() => pauses.makeUp(expire), limits.uploadMs).unref();
    stream.once('close', () => clearTimeout(timer));
  };

  return createServer({
    Http2ServerRequest: Http2Request,
    Http2ServerResponse: Http2Response as typeof Http2ServerResponse,
    // Twice the limit gets through, so that the refusal can give its reason.
    settings: { maxConcurrentStreams: MOST_CALLS, maxHeaderListSize: limits.headerBytes * 2 },
    maxHeaderListPairs: 2000,
    maxSendHeaderBlockLength: MB,
    // Bodies that wait to be sent count, and past it Node refuses new calls.
    maxSessionMemory: Math.ceil((MOST_CALLS * limits.scriptOutputBytes) / MB) + 10,
  })
    .on('request', (incoming, outgoing) => {
      const size = incoming.rawHeaders.reduce((sum, text) => sum + text.length, 0);
      if (size > limits.headerBytes) return refuse(outgoing, tooLargeHeaders(limits));
      if (!incoming.stream.endAfterHeaders) limitUpload(incoming, outgoing);
      serve(incoming as unknown as IncomingMessage, outgoing as unknown as ServerResponse);
    })
    .on('checkExpectation', (_incoming, outgoing: Http2ServerResponse) => refuse(outgoing, UNKNOWN_EXPECT))
    .on('connect', (_incoming, outgoing: Http2ServerResponse) =>
      refuse(outgoing, {
        status: 501,
        detail: 'a CONNECT must use HTTP/1.1, on the port of --forward-proxy',
      }),
    );
}
