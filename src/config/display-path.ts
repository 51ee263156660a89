import { isAbsolute, relative } from 'node:path';

/** Short for a file under the working folder, and otherwise absolute. */
export function displayPath(absolutePath: string): string {
  const path = relative(process.cwd(), absolutePath);
  return path.startsWith('..') || isAbsolute(path) ? absolutePath : path || '.';
}
