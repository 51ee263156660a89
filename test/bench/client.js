import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import { text } from 'node:stream/consumers';

/** One call to a loopback port. It costs less than `fetch`, whose time would count as the server's. */
export async function call(port, method, path, body, { headers, tls } = {}) {
  // Each server makes or brings a self-signed certificate.
  const options = { host: '127.0.0.1', port, method, path, headers, rejectUnauthorized: false };
  const [response] = await once((tls ? https : http).request(options).end(body), 'response');
  return { status: response.statusCode, text: await text(response) };
}

/** A call to a control API, with data sent as JSON. Gives the answer's text, and throws unless it is a 2xx. */
export async function control(port, method, path, data) {
  const body = typeof data === 'object' ? JSON.stringify(data) : data;
  const headers = typeof data === 'object' ? { 'content-type': 'application/json' } : {};
  const answer = await call(port, method, path, body, { headers });
  if (answer.status >= 300)
    throw new Error(`${method} ${path}: ${answer.status} ${answer.text.slice(0, 300)}`);
  return answer.text;
}
