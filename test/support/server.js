// Real servers and real sockets for tests. Everything made here goes away when the running test ends.
//
//   const server = await serve({ path: '/a', body: 'hi' });
//   expect((await server.call('/a')).text).toBe('hi');
import http from 'node:http';
import https from 'node:https';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { stringifyJson } from '../../src/json/json.js';
import { launch } from '../../src/server/launch.js';
import { folderWith } from './folder.js';

export { folderWith };

/**
 * One request on a connection of its own. Any header goes out as given, and the reply is not decoded.
 * `body` is text or bytes; `json` is a value. Other options go to Node (`path`, `ca`, `agent`, `signal`).
 * Gives `{ status, statusText, headers, rawHeaders, bytes, text, json }`.
 */
export function send(url, { body, json, headers, method, ...options } = {}) {
  const [, origin, path] = /^(\w+:\/\/[^/]+)(.*)$/s.exec(url);
  const payload = json === undefined ? body : stringifyJson(json);
  return new Promise((resolve, reject) => {
    const request = (origin.startsWith('https') ? https : http).request(origin, {
      agent: false,
      path: path || '/',
      method: method ?? (payload === undefined ? 'GET' : 'POST'),
      headers: json === undefined ? headers : { 'content-type': 'application/json', ...headers },
      ...options,
    });
    request.on('error', reject).on('response', (response) => readReply(response).then(resolve, reject));
    // Node frames a body by itself only for the methods that usually have one.
    if (payload !== undefined && !request.headersSent && !request.hasHeader('transfer-encoding')) {
      request.setHeader('content-length', request.getHeader('content-length') ?? Buffer.byteLength(payload));
    }
    request.end(payload);
  });
}

async function readReply(response) {
  const bytes = Buffer.concat(await response.toArray());
  const { statusCode: status, statusMessage: statusText, headers, rawHeaders } = response;
  const reply = { status, statusText, headers, rawHeaders, bytes, text: bytes.toString() };
  try {
    return { ...reply, json: JSON.parse(reply.text) };
  } catch {
    return reply;
  }
}

/** Starts a server on free ports with one mock, a list of them, or none. `options` are those of `launch`. */
export async function serve(mocks = [], options = {}) {
  const running = await launch({ controlPort: 0, port: 0, ...options });
  const close = (drainMs = 0) => running.close(drainMs);
  onTestFinished(() => close());
  const authorization = options.token ? { authorization: `Bearer ${options.token}` } : {};

  const server = {
    engine: running.engine,
    port: running.port,
    url: `http://127.0.0.1:${running.port}`,
    controlPort: running.controlPort,
    controlUrl: running.controlUrl,
    proxyUrl: running.proxyUrl,
    close,

    /** Calls the default port, or `port`. Takes the options of `send`. */
    call: (path, { port = running.port, ...request } = {}) =>
      send(`http://127.0.0.1:${port}${path}`, request),

    /** Calls the control endpoint, with the token. Takes the options of `send`. */
    control: (path, request = {}) =>
      send(running.controlUrl + path, { ...request, headers: { ...authorization, ...request.headers } }),

    /** Gives what was stored, or throws the server's reasons. A string is sent as it is: YAML or JSON. */
    add: async (added) =>
      succeeded(
        await server.control('/api/mocks', typeof added === 'string' ? { body: added } : { json: added }),
      ).json,

    /** Gives the reasons why these mocks are refused, or throws if they are not. */
    refusal: async (refused) => {
      const reply = await server.control('/api/mocks', { json: refused });
      if (reply.status === 201) throw new Error(`the server accepted ${reply.text}`);
      return reply.json.detail;
    },

    /** The journal's calls, oldest first. `filter` is the query of GET /api/calls. */
    calls: async (filter = {}) =>
      succeeded(await server.control(`/api/calls?${new URLSearchParams(filter)}`)).json.calls,

    /** The text of a dump: `json`, `yaml` or `touk`. */
    dump: async (format = 'json') => {
      const path = format === 'touk' ? '/serverControl/configuration' : `/api/configuration?format=${format}`;
      return succeeded(await server.control(path)).text;
    },

    /** Saves a dump in another folder, stops this server, and gives a new one that was started from that file. */
    restart: async (format = 'json') => {
      const name = `dump.${format === 'touk' ? 'groovy' : format}`;
      const file = join(folderWith({ [name]: await server.dump(format) }), name);
      await close();
      return serve([], { ...options, port: running.port, files: [file], save: undefined });
    },
  };
  if (!Array.isArray(mocks) || mocks.length > 0) await server.add(mocks);
  return server;
}

function succeeded(reply) {
  if (reply.status >= 300) throw new Error(`${reply.status}: ${reply.json?.detail ?? reply.text}`);
  return reply;
}
