import { existsSync, mkdirSync, realpathSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { messageOf } from '../../base/errors.js';
import { stringifyJson } from '../../json/json.js';
import type { Log } from '../../base/log.js';
import type { MmockDefinition } from './definition.js';
import { sparse } from './listing.js';
import { REMOTE_MARK } from './read-definition-file.js';

/** A path that stays in the folder and names no hidden file. */
export const isSafeUri = (uri: string): boolean =>
  uri.split('/').every((segment) => /^[^.]/.test(segment) && !/[\\\p{Cc}]/u.test(segment));

/** Keeps the definitions of the admin API as files, where mmock does. Without a folder it keeps nothing. */
export class ConfigFolder {
  constructor(
    private readonly path: string | undefined,
    private readonly log: Log,
  ) {}

  has(uri: string): boolean {
    const file = this.#fileOf(uri);
    return file !== undefined && existsSync(file);
  }

  write(definition: MmockDefinition): void {
    this.#change(definition.URI, (file) => {
      const draft = join(dirname(file), `.${process.pid}.draft`);
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(draft, `${stringifyJson({ ...sparse(definition), [REMOTE_MARK]: true }, 2)}\n`);
      renameSync(draft, file);
    });
  }

  remove(uri: string): void {
    this.#change(uri, (file) => rmSync(file, { force: true }));
  }

  /** The mock is served even where the folder is read-only. */
  #change(uri: string, change: (file: string) => void): void {
    const file = this.#fileOf(uri);
    try {
      if (file !== undefined) change(file);
    } catch (error) {
      this.log.warn(`${uri}: the change lasts only until the server stops: ${messageOf(error)}`);
    }
  }

  #fileOf(uri: string): string | undefined {
    if (this.path === undefined || !existsSync(this.path)) return undefined;
    if (!isSafeUri(uri) || !/\.(json|ya?ml)$/i.test(uri)) return undefined;
    const folder = realpathSync(this.path);
    const file = join(folder, uri);
    let existing = dirname(file);
    while (!existsSync(existing)) existing = dirname(existing);
    // A link in the folder may lead out of it.
    return (realpathSync(existing) + sep).startsWith(folder + sep) ? file : undefined;
  }
}
