import { isUtf8 } from 'node:buffer';
import { readdirSync, statSync } from 'node:fs';
import { isAbsolute, join, posix, relative, resolve, sep } from 'node:path';
import { isWithin } from '../../../engine/registry/disk-files.js';
import { compileGlob } from '../../../match/value/glob.js';
import { isFolder } from '../folder.js';
import type { Origin } from '../options.js';
import { hasTags } from '../templates/respell.js';
import type { FileContent } from '../templates/templated-response.js';

/** A mock holds every file that its template can name. */
const MOST_HELD_BYTES = 32 * 1024 * 1024;

/** WireMock reads a template as UTF-8, whatever it is in. Any other file that is not UTF-8 keeps its bytes. */
export function contentOf(bytes: Buffer, mayBeTemplate: boolean): FileContent {
  const isText = isUtf8(bytes) || (mayBeTemplate && !bytes.includes(0) && hasTags(bytes.toString('latin1')));
  return isText ? bytes.toString() : { base64: bytes.toString('base64') };
}

/** @throws for a name that leads out of the folder. */
export function pathInFiles(filesFolder: string, name: string): string {
  const path = resolve(filesFolder, name);
  if (!isAbsolute(name) && isWithin(path, filesFolder)) return path;
  throw new Error(`${name} is outside __files; write a path from that folder, with no slash at its start`);
}

/** Relative to `filesFolder`, with slashes. */
export function namesInFiles(filesFolder: string, below = filesFolder): string[] {
  return (isFolder(below) ? readdirSync(below, { recursive: true, encoding: 'utf8' }) : [])
    .map((name) => join(below, name))
    .filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile())
    .map((path) => relative(filesFolder, path).replaceAll(sep, '/'))
    .sort();
}

/** The files that a template of a name can stand for. @throws if they cannot be read, or are too large. */
export function filesFitting(
  template: string,
  { filesFolder, files }: Origin,
  areTemplates: boolean,
): Record<string, FileContent> {
  const tags = /\{\{~?[#^]/.test(template) ? /\{\{.*\}\}/gs : /\{\{.*?\}\}+/gs;
  const glob = posix.normalize(template.replace(tags, '*'));
  const fits = compileGlob(glob.replace(/\/?\*\/?/g, '*'));
  const folder = pathInFiles(filesFolder, posix.dirname(glob.replace(/\*.*/s, '*')));
  let size = 0;
  const entries = namesInFiles(filesFolder, folder)
    .filter(fits)
    .map((name) => {
      const bytes = files.read(join(filesFolder, name));
      if ((size += bytes.length) <= MOST_HELD_BYTES) return [name, contentOf(bytes, areTemplates)];
      throw new Error(
        'the files that it can name come to more than 32 MB; begin it with a folder that has fewer',
      );
    });
  return Object.fromEntries(entries);
}
