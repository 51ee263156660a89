import { dirname, relative, resolve, sep } from 'node:path';
import { isWithin } from '../../engine/registry/disk-files.js';

/** With forward slashes, which every system reads. */
export const relativePath = (folder: string, path: string): string =>
  relative(folder, path).replaceAll(sep, '/') || '.';

/** The deepest folder that is or holds each of these. */
export function commonFolder([first = '/', ...others]: readonly string[]): string {
  let common = first;
  for (const folder of others)
    while (!isWithin(folder, common) && dirname(common) !== common) common = dirname(common);
  return common;
}

/** How a file in `folder` names another: relatively, unless the two share only the top of the disk and so never move together. */
export function pathFrom(folder: string, name: string): string {
  const path = resolve(folder, name);
  const common = commonFolder([folder, path]);
  return dirname(common) === common && common !== folder ? path : relativePath(folder, path);
}
