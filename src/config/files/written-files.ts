// The `files` of a mock file: contents that travel inside it.
import { isUtf8 } from 'node:buffer';
import { resolve } from 'node:path';
import { FieldError, messageOf } from '../../base/errors.js';
import { isWithin } from '../../engine/registry/disk-files.js';
import { detectCharset, encodeText } from '../../http/charset.js';
import { isRecord } from '../../json/json.js';
import type { Uploads } from '../../model/mock-input.js';
import { decodeBase64 } from '../../respond/body/decode-base64.js';

export type WrittenFile = string | { base64: string };
export type WrittenFiles = Record<string, WrittenFile>;

/** Gives the sound entries by absolute path. With `root`, every path must lie there. */
export function checkFiles(
  given: unknown,
  baseDir: string,
  root?: string,
): { files: WrittenFiles; errors: FieldError[] } {
  const files: WrittenFiles = {};
  if (!isRecord(given))
    return { files, errors: [new FieldError(['files'], 'must map each path to its content')] };
  const errors = Object.entries(given).flatMap(([name, content]) => {
    const path = resolve(baseDir, name);
    try {
      if (path === resolve(baseDir) || /[/\\]$|\0/.test(name)) throw new Error('is not the path of a file');
      if (root !== undefined && !isWithin(path, root))
        throw new Error('is outside the root folder; give a relative path that stays inside it');
      if (Object.hasOwn(files, path)) throw new Error('is the same file as an earlier entry; remove one');
      files[path] = checkedContent(content);
      return [];
    } catch (error) {
      return new FieldError(['files', name], messageOf(error));
    }
  });
  return { files, errors };
}

function checkedContent(content: unknown): WrittenFile {
  if (typeof content === 'string') return content;
  const { base64, ...others } = isRecord(content) ? content : {};
  if (typeof base64 !== 'string' || Object.keys(others).length > 0)
    throw new Error('must be text, or { base64: … }; in YAML, write a JSON file as a block scalar (|)');
  decodeBase64(base64);
  return { base64 };
}

/** XML that declares an encoding gets it, so that it reads back as the same text. */
function bytesOf(file: WrittenFile): Buffer {
  if (typeof file !== 'string') return decodeBase64(file.base64);
  return encodeText(file, detectCharset(Buffer.from(file.slice(0, 200))));
}

/** Text wherever that gives the same bytes back. */
export function writeFile(bytes: Buffer): WrittenFile {
  const isText = isUtf8(bytes) && !bytes.includes(0) && bytesOf(bytes.toString()).equals(bytes);
  return isText ? bytes.toString() : { base64: bytes.toString('base64') };
}

export const inPathOrder = (uploads: Uploads): [string, Buffer][] =>
  [...uploads].sort(([one], [other]) => (one < other ? -1 : 1));

export const toUploads = (files: WrittenFiles): Uploads =>
  new Map(Object.entries(files).map(([path, file]) => [path, bytesOf(file)]));

/** In the order of their paths, since the order in which files are read is a matter of chance. */
export const fromUploads = (uploads: Uploads, nameOf = (path: string) => path): WrittenFiles =>
  Object.fromEntries(inPathOrder(uploads).map(([path, bytes]) => [nameOf(path), writeFile(bytes)]));
