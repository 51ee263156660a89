import { once } from 'node:events';
import http from 'node:http';
import { isIP } from 'node:net';
import tls from 'node:tls';
import { onTestFinished } from 'vitest';
import { send } from './server.js';

/** Sends a CONNECT. Gives `{ status, socket, early }`, where `early` is what came with the head. */
export async function connectThrough(proxyUrl, target) {
  const request = http.request(proxyUrl, { method: 'CONNECT', path: target, agent: false });
  const [response, socket, early] = await once(request.end(), 'connect');
  socket.on('error', () => socket.destroy());
  onTestFinished(() => void socket.destroy());
  return { status: response.statusCode, socket, early: early.toString() };
}

/** A tunnel to the host of `url`, with TLS for https and wss. `options` go to `tls.connect`. */
export async function tunnelTo(proxyUrl, url, options) {
  const { protocol, hostname, port } = new URL(url);
  const secure = protocol.endsWith('s:') && protocol !== 'ws:';
  const { socket } = await connectThrough(proxyUrl, `${hostname}:${port || (secure ? 443 : 80)}`);
  if (!secure) return socket;
  const servername = isIP(hostname) ? undefined : hostname;
  const secured = tls.connect({ socket, host: hostname, servername, ...options });
  await once(secured, 'secureConnect');
  return secured;
}

/** As `send`, the way a client with HTTP_PROXY and HTTPS_PROXY does it. */
export async function sendThrough(proxyUrl, url, { ca, ...options } = {}) {
  if (url.startsWith('http:')) return send(proxyUrl, { path: url, ...options });
  const socket = await tunnelTo(proxyUrl, url, { ca });
  const headers = { host: new URL(url).host, ...options.headers };
  return send(url, { ...options, headers, agent: undefined, createConnection: () => socket });
}
