// Servers started from another system's file, and from what `convert` makes of it.
import { join } from 'node:path';
import { runCli } from '../support/cli.js';
import { folderWith, serve } from '../support/server.js';

const textOf = (content) => (typeof content === 'string' ? content : JSON.stringify(content, null, 2));

/** `content` is text, or a value to write as JSON. `beside` are other files for its folder, which is the root. */
export function foreignFile(content, { name = 'mocks.json', beside = {} } = {}) {
  const root = folderWith({ [name]: textOf(content), ...beside });
  return { root, file: join(root, name) };
}

export function serveFile(content, { name, beside, ...options } = {}) {
  const { root, file } = foreignFile(content, { name, beside });
  return serve([], { files: [file], root, ...options });
}

/** Gives `{ code, stdout, stderr }`, and the folder that it ran in as `root`. */
export async function convertFile(content, place) {
  const { root, file } = foreignFile(content, place);
  return { root, ...(await runCli(['convert', file], { cwd: root })) };
}

async function serveConverted(content, { name, beside, ...options } = {}) {
  const { code, stdout, stderr } = await convertFile(content, { name, beside });
  if (code !== 0) throw new Error(stderr);
  return serveFile(stdout, { name: 'native.yaml', beside, ...options });
}

/** For `describe.each`: both must behave alike. */
export const BOTH_FORMS = [
  ['its own file', serveFile],
  ['the converted file', serveConverted],
];

/** A log whose warnings a test can read. */
export function keptLog() {
  const lines = { info: [], warn: [], error: [] };
  const keep = (level) => (message) => lines[level].push(message);
  return { lines, debug() {}, info: keep('info'), warn: keep('warn'), error: keep('error') };
}
