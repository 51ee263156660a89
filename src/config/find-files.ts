import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { messageOf, type Problem } from '../base/errors.js';
import { nearestWord } from '../base/nearest-word.js';
import { displayPath } from './display-path.js';
import type { Format } from './format.js';

const NEVER_MOCKS = /^(\.|node_modules$|(package|package-lock|[tj]sconfig.*)\.json$)/;

export interface FoundFile {
  path: string;
  /** Named by the user, and not just found in a folder. */
  named: boolean;
  /** The folder that the user named, if the file was found by walking it. */
  folder?: string;
}

/** The files that `paths` stand for, each once: folders are walked in name order, unless a format knows their layout. */
export function findFiles(
  paths: readonly string[],
  {
    formats,
    preferred,
    skip = [],
  }: { formats: readonly Format[]; preferred?: Format; skip?: readonly string[] },
): { files: FoundFile[]; problems: Problem[] } {
  const files = new Map<string, FoundFile>();
  const problems: Problem[] = [];
  const skipped = new Set(skip.map(realPath));
  const walked = new Set<string>();

  function visit(path: string, folder?: string): void {
    const named = folder === undefined;
    const real = realPath(path);
    if (skipped.has(real)) return;
    try {
      if (!statSync(path).isDirectory()) {
        const earlier = files.get(real);
        if (earlier) earlier.named ||= named;
        else if (named || mayHoldMocks(path, formats)) files.set(real, { path, named, folder });
      } else if (!walked.has(real)) {
        walked.add(real);
        for (const inner of contentsOf(path, [preferred ?? [], formats].flat())) visit(inner, folder ?? path);
      }
    } catch (error) {
      const isHarmlessLink = !named && !existsSync(path) && !mayHoldMocks(path, formats);
      if (!isHarmlessLink) problems.push({ file: displayPath(path), message: cannotRead(path, error) });
    }
  }

  for (const path of paths) visit(resolve(path));
  return { files: [...files.values()], problems };
}

export function mayHoldMocks(path: string, formats: readonly Format[]): boolean {
  const extension = extname(path).toLowerCase();
  return (
    ['.yaml', '.yml', '.json'].includes(extension) ||
    formats.some(({ extensions }) => extensions?.includes(extension))
  );
}

function contentsOf(folder: string, formats: readonly Format[]): string[] {
  for (const format of formats) {
    const files = format.filesOf?.(folder);
    if (files) return files;
  }
  const names = readdirSync(folder).filter((name) => !NEVER_MOCKS.test(name));
  return names.sort().map((name) => join(folder, name));
}

export function cannotRead(path: string, error: unknown): string {
  if ((error as NodeJS.ErrnoException).code !== 'ENOENT') {
    return `cannot be read (${messageOf(error)}); check the path and its permissions`;
  }
  const siblings = existsSync(dirname(path)) ? readdirSync(dirname(path)) : [];
  const nearest = siblings.includes(basename(path)) ? undefined : nearestWord(basename(path), siblings);
  return `no such file or folder; ${nearest ? `did you mean "${nearest}"?` : 'check the path'}`;
}

/** With links followed, where the file exists. */
export function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return resolve(path);
  }
}
