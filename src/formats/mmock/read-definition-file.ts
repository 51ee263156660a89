import { basename, dirname, extname, relative, sep } from 'node:path';
import { parametersOf } from './translate-request.js';
import type { MmockDefinition } from './definition.js';
import { DiskFiles } from '../../engine/registry/disk-files.js';
import { Fields, type Findings } from '../reading/fields.js';
import type { Reading, ReadMock, SourceFile } from '../../config/source-file.js';
import { mockFrom } from '../reading/read-each-document.js';
import { readDefinition } from './definition.js';
import { listingMeta } from './listing.js';
import { translateDefinition } from './translate-definition.js';

/** Marks a file that the admin API wrote, so that it gains no rights by being loaded again. */
export const REMOTE_MARK = 'addedOverApi';

/** In a folder, a definition is named by its path there. */
export async function readDefinitionFile(source: SourceFile): Promise<Reading> {
  const { path, folder } = source;
  const uri = path && (folder ? relative(folder, path).split(sep).join('/') : basename(path));
  const findings: Findings = { problems: [], warnings: [] };
  const mocks: ReadMock[] = [];
  for (const [at, { value, locate }] of source.documents().entries()) {
    const root = new Fields(value, findings, locate);
    const ownUri = (uri ?? root.text('URI') ?? '') + (at === 0 ? '' : `#${at + 1}`);
    mocks.push(await readMmockMock(root, ownUri, source, folder !== undefined));
  }
  return { mocks: mocks.sort((a, b) => (b.specificity ?? 0) - (a.specificity ?? 0)), ...findings };
}

export async function readMmockMock(
  root: Fields,
  uri: string,
  source: Pick<SourceFile, 'path' | 'folder' | 'baseDir' | 'root' | 'files' | 'converting'>,
  isNamed: boolean,
): Promise<ReadMock> {
  const isRemote = root.flag(REMOTE_MARK) === true || source.path === undefined;
  const definition = readDefinition(root, uri);
  if (/^\.ya?ml$/i.test(extname(source.path ?? '')))
    definition.request.body = definition.request.body.trimEnd();
  root.reportUnread();
  const includes = isRemote
    ? { files: new DiskFiles({ root: source.root }), folders: [source.root] }
    : {
        files: source.files,
        folders: [process.cwd(), source.root, dirname(source.folder ?? source.baseDir), source.baseDir],
      };
  const native = await translateDefinition(
    { definition, root, environment: isRemote ? undefined : process.env },
    { ...includes, root, isRemote },
  );
  const mock = mockFrom(root, {
    ...(isNamed && { name: uri }),
    ...native,
    ...(!source.converting && { meta: listingMeta(definition) }),
  });
  return { ...mock, specificity: specificityOf(definition) };
}

/** More than the conditions that a definition will ever have. */
const PATH_WEIGHT = 1000;

/** mmock breaks a tie at random. We prefer a fixed path to a parameter, that to a glob, and then more conditions. */
function specificityOf({ request, control }: MmockDefinition): number {
  const { path, queryStringParameters, headers, cookies, bodyParams, body, host, scheme } = request;
  const pathRank = path.includes('*') ? 0 : parametersOf(path).length > 0 ? 1 : 2;
  const named = [queryStringParameters, headers, cookies, bodyParams].flatMap((map) =>
    Object.keys(map ?? {}),
  );
  const others = [body, host, scheme, control.scenario.name].filter((text) => text !== '' && text !== '*');
  return pathRank * PATH_WEIGHT + named.length + others.length;
}
