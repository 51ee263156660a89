import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { MockwrightClient } from '../../src/index.js';
import { folderWith, send, serve } from '../support/server.js';

export async function recorder(options = {}) {
  const root = folderWith();
  const server = await serve([], { root, ...options });
  return { root, server, client: new MockwrightClient(server.controlUrl) };
}

/** Records `calls` (each the arguments of `send`, or a function that sends), and serves the file. */
export async function record(target, calls, options, serverOptions) {
  const { client } = await recorder(serverOptions);
  const { url, port, out } = await client.startRecording({ target: target.url, out: 'out.yaml', ...options });
  const play = async (base) => {
    if (typeof calls === 'function') return calls(base);
    const replies = [];
    for (const [path, request] of calls) replies.push(await send(base + path, request));
    return replies;
  };
  const live = await play(url);
  const status = await client.stopRecording(port);
  const text = readFileSync(out, 'utf8');
  const replay = await serve([], { files: [out] });
  return { live, status, out, text, file: parse(text), replay, again: () => play(replay.url) };
}

export const essence = (replies) =>
  replies.map(({ status, bytes, headers }) => [status, headers['content-type'], bytes.toString('latin1')]);

export const envelope = (xml, header = '') =>
  `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Header>${header}</s:Header><s:Body>${xml}</s:Body></s:Envelope>`;
