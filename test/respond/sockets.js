import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import { onTestFinished } from 'vitest';
import { serve } from '../support/server.js';

/** For `describe.each`: every feature must behave the same after a dump and a reload. */
export const STARTS = [
  ['as added', serve],
  ['after a dump and reload', async (mocks, options) => (await serve(mocks, options)).restart('yaml')],
];

/** Writes `request` to a socket, and gives all that comes back until it closes, or until `enough` says so. */
export function rawCall(port, request, enough = () => false) {
  return new Promise((resolve) => {
    const socket = net.connect(port, '127.0.0.1', () => socket.write(request, 'latin1'));
    const result = { text: '', closedByServer: true };
    socket.on('data', (chunk) => {
      result.text += chunk.toString('latin1');
      if (!enough(result.text)) return;
      result.closedByServer = false;
      socket.destroy();
    });
    socket.on('error', ({ code }) => (result.error = code)).on('close', () => resolve(result));
  });
}

export const get = (path, more = '') => `GET ${path} HTTP/1.1\r\nHost: localhost\r\n${more}\r\n`;

export async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    server.closeAllConnections?.();
  });
  return server.address().port;
}

/** A real service that keeps the requests it gets, and answers each once it has the whole body. */
export async function service(answer = (_request, response) => response.end('real')) {
  const seen = [];
  const server = http.createServer((request, response) => {
    const { method, url, headers, socket } = request;
    request.toArray().then(
      (chunks) => {
        const bytes = Buffer.concat(chunks);
        seen.push({ method, url, headers, bytes, text: bytes.toString(), fromPort: socket.remotePort });
        answer(request, response);
      },
      () => undefined,
    );
  });
  const port = await listening(server);
  return { url: `http://127.0.0.1:${port}`, port, seen };
}

/** A server that drops each connection as soon as it has been sent something. */
export async function brokenService() {
  const port = await listening(
    net.createServer((socket) => socket.once('data', () => socket.resetAndDestroy())),
  );
  return `http://127.0.0.1:${port}`;
}

export function valuesOf({ rawHeaders }, name) {
  return rawHeaders.filter((_, at) => at % 2 === 1 && rawHeaders[at - 1].toLowerCase() === name);
}

export const envelope = (payload, header = '') =>
  `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Header>${header}</s:Header><s:Body>${payload}</s:Body></s:Envelope>`;

export const PATIENT = { timeout: 30_000 };
