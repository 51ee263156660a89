import { STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import type { Limits } from '../model/limits.js';
import { problemReply } from '../respond/problem-reply.js';

/** Answers a request that Node could not read. Node's own reply would have a status and no reason. */
export function refuseConnection(error: NodeJS.ErrnoException, socket: Duplex, limits: Limits): void {
  const [status, detail] = explain(error, limits);
  // Our text must not land in the middle of a response to an earlier request.
  const isMidResponse = (socket as { _httpMessage?: { headersSent: boolean } })._httpMessage?.headersSent;
  if (socket.writable && !isMidResponse) {
    const title = STATUS_CODES[status] ?? '';
    const { body } = problemReply(status, title, detail);
    const headers = `Connection: close\r\nContent-Type: application/problem+json\r\nContent-Length: ${body.length}`;
    socket.write(`HTTP/1.1 ${status} ${title}\r\n${headers}\r\n\r\n${body.toString()}`);
  }
  socket.destroy();
}

function explain(
  { code, message }: NodeJS.ErrnoException,
  { headerBytes, uploadMs }: Limits,
): [number, string] {
  if (code === 'HPE_HEADER_OVERFLOW') {
    return [
      431,
      `the headers are larger than the limit of ${headerBytes} bytes; raise it with --max-header-size`,
    ];
  }
  if (code === 'ERR_HTTP_REQUEST_TIMEOUT') {
    return [
      408,
      `the request did not arrive whole within ${uploadMs} ms; raise the limit with --upload-timeout`,
    ];
  }
  return [400, `the request is not valid HTTP/1.1 (${message})`];
}
