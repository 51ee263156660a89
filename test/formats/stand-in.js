import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { dumpYaml } from '../../src/config/dump/dump.js';
import { loadPaths } from '../../src/config/load-paths.js';
import { checkMock } from '../../src/model/check/check-mock.js';
import { formatProblem } from '../../src/base/errors.js';
import { launch } from '../../src/server/launch.js';
import { FORMATS } from '../../src/server/formats.js';
import { runCli } from '../support/cli.js';
import { folderWith, send, serve } from '../support/server.js';

/** Objects are written as JSON. */
export const folderOf = (files) =>
  folderWith(
    Object.fromEntries(
      Object.entries(files).map(([name, content]) => [
        name,
        typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content, null, 2),
      ]),
    ),
  );

/** What loading these files says: `{ problems, warnings }`, as lines that begin with the file's name. */
export async function faultsOf(files) {
  const folder = folderOf(files);
  const { problems, warnings } = await loadPaths([folder], { formats: FORMATS, root: folder });
  const lines = (list) => list.map((each) => formatProblem(each).replace(/^\S*mockwright-\w+\//, ''));
  return { problems: lines(problems), warnings: lines(warnings) };
}

/** The native YAML that `convert` prints for a folder. */
export async function converted(folder) {
  const { inputs, problems } = await loadPaths([folder], {
    formats: FORMATS,
    root: folder,
    converting: true,
  });
  if (problems.length > 0) throw new Error(problems.map(formatProblem).join('\n'));
  return dumpYaml(
    inputs.map(({ definition, baseDir }) => checkMock(definition, baseDir).definition),
    {},
  );
}

/** One file, with other files `beside` it in its folder, which is the root. */
export function foreignFile(content, { name = 'mocks.json', beside = {} } = {}) {
  const root = folderOf({ [name]: content, ...beside });
  return { root, file: join(root, name) };
}

export function serveFile(content, { name, beside, ...options } = {}) {
  const { root, file } = foreignFile(content, { name, beside });
  return serve([], { files: [file], root, ...options });
}

/** Runs the command. Gives `{ code, stdout, stderr }`, and the folder that it ran in as `root`. */
export async function convertFile(content, place) {
  const { root, file } = foreignFile(content, place);
  return { root, ...(await runCli(['convert', file], { cwd: root })) };
}

const serveFolder = (root) => serve([], { files: [root], root });

/** For `describe.each`: both ways of serving another tool's files must behave the same. */
export const WAYS = [
  ['as written', (files) => serveFolder(folderOf(files))],
  ['converted', async (files) => serveFile(await converted(folderOf(files)), { name: 'native.yaml' })],
];

/** The same, for one file. */
export const WAYS_FOR_FILE = WAYS.map(([way, start]) => [
  way,
  (content, { name = 'mocks.json', beside } = {}) => start({ [name]: content, ...beside }),
]);

/** A log whose lines a test can read, in order and by level. */
export function keptLog() {
  const lines = { all: [], debug: [], info: [], warn: [], error: [] };
  const keep = (level) => (message) => [lines.all, lines[level]].forEach((list) => list.push(message));
  return { lines, debug: keep('debug'), info: keep('info'), warn: keep('warn'), error: keep('error') };
}

/** Stands in for a system on free ports. `admin` calls its routes, and `logged` grows with the log. */
export async function standIn(compat, options = {}) {
  const log = keptLog();
  const running = await launch({ controlPort: 0, port: 0, compat, log, ...options });
  const close = () => running.close(0);
  onTestFinished(close);
  return {
    ...running,
    logged: log.lines.all,
    close,
    call: (path, request) => send(`http://127.0.0.1:${running.port}${path}`, request),
    admin: (path, request) => send(running.adminUrl + path, request),
    control: (path, request) => send(running.controlUrl + path, request),
  };
}

/** A new server, started from the dump of this one. */
export async function restarted(server, compat) {
  const { text } = await server.control('/api/configuration?format=yaml');
  await server.close();
  return standIn(compat, {
    port: server.port,
    files: [join(folderWith({ 'dump.yaml': text }), 'dump.yaml')],
    compatSettings: compat === 'mmock' ? { consolePort: 0 } : {},
  });
}
