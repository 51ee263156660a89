import { existsSync, opendirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

const MAPPING_TEXT = /["'](url(Path)?(Pattern|Template)?|status|jsonBody|bodyFileName|mappings)["']\s*:/;
const OTHER_TEXT = /["'](mocks|statusCode|httpRequest)["']\s*:/;

export const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();

/** In the order that the file system gives, which is the one in which WireMock adds them. */
function jsonFilesIn(folder: string, depth = 0): string[] {
  const paths: string[] = [];
  const entries = opendirSync(folder);
  for (let entry; (entry = entries.readSync());) paths.push(join(folder, entry.name));
  entries.closeSync();
  // A link may lead back to a folder above.
  return paths.flatMap((path) =>
    isFolder(path) ? (depth < 20 ? jsonFilesIn(path, depth + 1) : []) : path.endsWith('.json') ? path : [],
  );
}

/**
 * The files of a WireMock folder or of its `mappings`, the one that wins a tie first.
 * Undefined for any other folder, also if another tool's files are in one called `mappings`.
 */
export function mappingFilesOf(folder: string, isKnown = false): string[] | undefined {
  const mappings = basename(folder) === 'mappings' ? folder : join(folder, 'mappings');
  if (!isFolder(mappings)) return undefined;
  const files = jsonFilesIn(mappings).reverse();
  const holdsMappings = (file: string): boolean => {
    const text = existsSync(file) ? readFileSync(file, 'latin1') : '';
    return MAPPING_TEXT.test(text) && !OTHER_TEXT.test(text);
  };
  return isKnown || isFolder(join(mappings, '../__files')) || files.some(holdsMappings) ? files : undefined;
}

/** The folder that holds the `mappings` in which a file lies. Undefined if it lies in none. */
export function rootAbove(path: string): string | undefined {
  const above: string[] = [];
  for (let folder = dirname(path); folder !== dirname(folder); folder = dirname(folder))
    if (basename(folder) === 'mappings') above.push(dirname(folder));
  return above.find((root) => isFolder(join(root, '__files'))) ?? above[0];
}
