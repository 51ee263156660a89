import { existsSync, mkdirSync, realpathSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { messageOf } from '../../../base/errors.js';
import { isWithin } from '../../../engine/registry/disk-files.js';
import { AdminError } from './replies.js';

/** @throws AdminError where a link leads out of the folder. */
function requireWithin(path: string, folder: string): void {
  let existing = dirname(path);
  while (!existsSync(existing)) existing = dirname(existing);
  if (path === folder || (existsSync(folder) && !isWithin(realpathSync(existing), realpathSync(folder))))
    throw new AdminError(403, 403, `${path} is outside ${folder}`);
}

/** Writes a file of `folder` as a whole, or without content removes it. @throws AdminError */
export function changeFile(path: string, folder: string, content?: string | Buffer): void {
  requireWithin(path, folder);
  try {
    if (content === undefined) return rmSync(path, { force: true });
    const draft = join(dirname(path), `.${process.pid}.draft`);
    mkdirSync(dirname(path), { recursive: true });
    try {
      writeFileSync(draft, content);
      renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch (error) {
    throw new AdminError(500, 500, `${path} cannot be changed: ${messageOf(error)}`);
  }
}
