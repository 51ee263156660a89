import { isUtf8 } from 'node:buffer';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { type FieldPath, messageOf } from '../../base/errors.js';
import type { Files } from '../../base/files.js';
import { download } from '../reading/download.js';
import type { Fields } from '../reading/fields.js';

const INCLUDE = /\{\{ *(file|http)\.contents\((.{1,2000}?)\) *\}\}/g;
/** Bounds what one short definition can make the server read. */
const MOST_INCLUDES = 32;

export interface Includes {
  readonly root: Fields;
  readonly files: Files;
  /** A relative path starts from the first of these that has such a file. */
  readonly folders: readonly string[];
  /** The definition came over a socket, so a file that cannot be had refuses it. */
  readonly isRemote: boolean;
}

/** What another server sends must not reach for the environment. */
export const downloads = (text: string): boolean =>
  [...text.matchAll(INCLUDE)].some(([, kind]) => kind === 'http');

function pathOf(written: string, { folders }: Includes): string {
  const paths = folders.map((folder) => resolve(folder, written.trim()));
  return paths.find(existsSync) ?? paths[0] ?? written;
}

/** The file that is the whole of a body and holds no variables. It can be sent as it is, whatever its bytes. */
export function soleFile(body: string, includes: Includes): { path: string; start: string } | undefined {
  const [include] = body.matchAll(INCLUDE);
  if (include?.[0] !== body || include[1] !== 'file') return undefined;
  const path = pathOf(include[2] ?? '', includes);
  try {
    const bytes = includes.files.read(path);
    return bytes.includes('{{') && isUtf8(bytes)
      ? undefined
      : { path, start: bytes.toString('utf8', 0, 512) };
  } catch {
    // `includeContents` reports it.
    return undefined;
  }
}

/** Replaces each `{{file.contents(path)}}` and `{{http.contents(url)}}` with what is there now. */
export async function includeContents(text: string, field: FieldPath, includes: Includes): Promise<string> {
  const found = [...text.matchAll(INCLUDE)];
  if (found.length > MOST_INCLUDES)
    return (
      includes.root.fail(
        field,
        `has over ${MOST_INCLUDES} file.contents or http.contents; join some files`,
      ) ?? ''
    );
  const contents = await Promise.all(
    found.map(([, kind, place = '']) => contentOf(kind, place, field, includes)),
  );
  return text.replace(INCLUDE, () => contents.shift() ?? '');
}

async function contentOf(
  kind: string | undefined,
  place: string,
  field: FieldPath,
  includes: Includes,
): Promise<string> {
  const { root, files, isRemote } = includes;
  try {
    if (kind === 'file') return files.read(pathOf(place, includes)).toString();
    const text = (await download(place.trim())).toString();
    root.warn(field, `${place} was downloaded once, now; for a fresh answer to each call use proxyBaseURL`);
    return text;
  } catch (error) {
    root[isRemote && kind === 'file' ? 'fail' : 'warn'](field, messageOf(error));
    return `ERROR: ${messageOf(error)}`;
  }
}
