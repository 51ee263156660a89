import { basename, dirname, extname, resolve } from 'node:path';
import { DiskFiles, FileBatch } from '../../engine/registry/disk-files.js';
import { mayHoldMocks } from '../find-files.js';
import type { Format } from '../format.js';
import { servedOf, withNamedFiles } from '../load-paths.js';
import { mapFiles } from '../map-files.js';
import { readSource, type SourceReading, unknownFormat } from '../read-source.js';
import type { Reading } from '../source-file.js';
import { relativePath } from './paths.js';
import { inPathOrder, toUploads, writeFile, type WrittenFiles } from './written-files.js';

/**
 * Reads a body that came over a socket. One that is a service's description, such as a WSDL, becomes an uploaded
 * file called `name`. One that has `files` and no `mocks` is read as a folder of those files would be.
 */
export async function readUpload(
  content: string | Buffer,
  { root, name, formats }: { root: string; name?: string; formats: readonly Format[] },
): Promise<Reading> {
  let files: WrittenFiles | undefined;
  const asFile = formats.map((format): Format => {
    if (!format.isDescription) return format;
    const path = resolve(
      root,
      basename(name ?? '').replace(/^\.*$/, `service${format.extensions?.[0] ?? ''}`),
    );
    const read = (): Reading => {
      files = { [path]: typeof content === 'string' ? content : writeFile(content) };
      return { mocks: [], onlyFiles: true };
    };
    return { ...format, read };
  });
  const place = { baseDir: root, root, files: new DiskFiles({ root }), converting: false };
  const reading = await readSource(content, place, asFile);
  if (reading.notMocks) return { mocks: [], problems: [unknownFormat(formats)] };
  if (!reading.onlyFiles || reading.problems?.length) return reading;
  return readAsFolder(files ?? reading.files ?? {}, root, formats);
}

async function readAsFolder(
  written: WrittenFiles,
  root: string,
  formats: readonly Format[],
): Promise<Reading> {
  const uploads = toUploads(written);
  const batch = new FileBatch('disk', uploads);
  const read = [];
  for (const [path, bytes] of inPathOrder(uploads)) {
    // A WSDL that was saved from a browser may have any name.
    const isCandidate =
      uploads.size === 1 || /^(\.xml)?$/i.test(extname(path)) || mayHoldMocks(path, formats);
    if (!isCandidate || relativePath(root, path).split('/').includes('node_modules')) continue;
    const files = new DiskFiles({ root }, batch);
    // Some formats trust a file that has a path with the server's environment, so only descriptions are told theirs.
    const told = formats.map((format): Format =>
      format.isDescription ? { ...format, read: (source) => format.read({ ...source, path }) } : format,
    );
    const place = { baseDir: dirname(path), root, files, converting: false };
    const reading: SourceReading = await readSource(bytes, place, told);
    read.push({
      path,
      named: false,
      reading,
      dependencies: withNamedFiles(files.paths, reading, place.baseDir),
    });
  }
  const served = servedOf(read);
  const remarks = (kind: 'problems' | 'warnings'): Reading[typeof kind] =>
    served.flatMap(({ path, reading }) =>
      (reading[kind] ?? []).map((remark) => ({ ...remark, file: relativePath(root, path) })),
    );
  const mocks = served.flatMap(({ path, reading }) =>
    reading.mocks.map(({ definition }) => ({
      definition: mapFiles(definition, (name) => resolve(dirname(path), name)),
    })),
  );
  const problems = remarks('problems') ?? [];
  if (mocks.length + problems.length === 0)
    problems.push({
      field: 'files',
      message: 'none of these is a mock file, a WSDL or an OpenAPI file; add one, or a list of "mocks"',
    });
  const files = Object.assign({}, written, ...served.map(({ reading }) => reading.files)) as WrittenFiles;
  return { mocks, problems, warnings: remarks('warnings'), files, settings: served[0]?.reading.settings };
}
