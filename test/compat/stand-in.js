import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { dumpYaml } from '../../src/config/dump/dump.js';
import { loadPaths } from '../../src/config/load-paths.js';
import { checkMock } from '../../src/model/check/check-mock.js';
import { formatProblem } from '../../src/model/errors.js';
import { launch } from '../../src/server/launch.js';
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
  const { problems, warnings } = await loadPaths([folder], { root: folder });
  const lines = (list) => list.map((each) => formatProblem(each).replace(/^\S*mockwright-\w+\//, ''));
  return { problems: lines(problems), warnings: lines(warnings) };
}

/** The native YAML that `convert` prints for a folder. */
export async function converted(folder) {
  const { inputs, problems } = await loadPaths([folder], { root: folder, converting: true });
  if (problems.length > 0) throw new Error(problems.map(formatProblem).join('\n'));
  return dumpYaml(
    inputs.map(({ definition, baseDir }) => checkMock(definition, baseDir).definition),
    {},
  );
}

/** For `describe.each`: both ways of serving another tool's files must behave the same. */
export const WAYS = [
  [
    'as written',
    (files) => {
      const folder = folderOf(files);
      return serve([], { files: [folder], root: folder });
    },
  ],
  [
    'converted',
    async (files) => {
      const native = folderWith({ 'native.yaml': await converted(folderOf(files)) });
      return serve([], { files: [join(native, 'native.yaml')] });
    },
  ],
];

/** Stands in for a system on free ports. `admin` calls its routes, and `logged` grows with the log. */
export async function standIn(compat, options = {}) {
  const logged = [];
  const note = (line) => void logged.push(line);
  const log = { debug: note, info: note, warn: note, error: note };
  const running = await launch({ controlPort: 0, port: 0, compat, log, ...options });
  const close = () => running.close(0);
  onTestFinished(close);
  return {
    ...running,
    logged,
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
