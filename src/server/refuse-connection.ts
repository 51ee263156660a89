import { STATUS_CODES } from 'node:http';
import type { Socket } from 'node:net';
import type { Limits } from '../base/limits.js';
import { problemReply } from '../respond/problem-reply.js';
import { TLS_HANDSHAKE } from './tls-detector.js';

/** What node:http could not read. */
export type ReadError = NodeJS.ErrnoException & { rawPacket?: Buffer; bytesParsed?: number; reason?: string };

export interface ConnectionRefusal {
  /** Undefined where the client cannot be told in HTTP. */
  status?: number;
  detail: string;
}

export const tooLargeHeaders = ({ headerBytes }: Limits): ConnectionRefusal => ({
  status: 431,
  detail: `the headers are larger than the limit of ${headerBytes} bytes; raise it with --max-header-size`,
});

export const slowUpload = ({ uploadMs }: Limits): ConnectionRefusal => ({
  status: 408,
  detail: `the request did not arrive whole within ${uploadMs} ms; raise the limit with --upload-timeout`,
});

export const UNKNOWN_EXPECT: ConnectionRefusal = {
  status: 417,
  detail: 'the only Expect that can be met is 100-continue',
};

/** node:http's error for a connection that begins as HTTP/2 does. */
export const HTTP2_PREFACE_READ = 'HPE_PAUSED_H2_UPGRADE';

export const REQUEST_TIMED_OUT = 'ERR_HTTP_REQUEST_TIMEOUT';

/** Undefined when the client has only left. */
export function refusalFor(error: ReadError, limits: Limits): ConnectionRefusal | undefined {
  const { code = '', message, reason = message, rawPacket } = error;
  if (code === 'HPE_HEADER_OVERFLOW') return tooLargeHeaders(limits);
  if (code === REQUEST_TIMED_OUT) return slowUpload(limits);
  if (code === HTTP2_PREFACE_READ)
    return {
      status: 505,
      detail:
        'the client speaks HTTP/2, which was not agreed on this connection; use HTTP/1.1, or for mocks over TLS set "https: { http2: true }"',
    };
  if (/^ERR_(SSL|TLS)_/.test(code)) return { detail: `the TLS handshake failed (${reason})` };
  if (!code.startsWith('HPE_')) return undefined;
  if (rawPacket?.[0] === TLS_HANDSHAKE)
    return {
      status: 400,
      detail: 'the client speaks TLS, and this port plain HTTP; use http://, or give the mock "https"',
    };
  return { status: 400, detail: `the request is not valid HTTP/1.1 (${message})` };
}

/** Node's own reply would have a status and no reason. */
export function writeRefusal(socket: Socket, { status, detail }: ConnectionRefusal): void {
  if (status === undefined || !socket.writable) return;
  const title = STATUS_CODES[status] ?? '';
  const { body } = problemReply(status, title, detail);
  const headers = `Connection: close\r\nContent-Type: application/problem+json\r\nContent-Length: ${body.length}`;
  socket.write(`HTTP/1.1 ${status} ${title}\r\n${headers}\r\n\r\n${body.toString()}`);
}
