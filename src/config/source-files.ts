import { readFileSync, realpathSync } from 'node:fs';
import { sep } from 'node:path';
import type { Files } from '../model/files.js';

export function sourceFiles(root: string | undefined, read: Set<string>): Files {
  const files: Files = {
    read(path) {
      read.add(path);
      if (root !== undefined && !realpathSync(path).startsWith(realpathSync(root) + sep)) {
        throw new Error(`${path} is outside the root folder; move it there, or change --root`);
      }
      return readFileSync(path);
    },
    shared: async (_key, build) => build(files),
  };
  return files;
}
