import { isBuiltin } from 'node:module';
import { dirname, extname, join, resolve } from 'node:path';
import type { Files } from '../../base/files.js';
import {
  findPackage,
  type ImportStyle,
  type Package,
  packageAround,
  packageIn,
  placeInPackage,
} from './packages/find-package.js';

export const EXTENSIONS = ['.ts', '.js', '.json', '.mts', '.mjs', '.cts', '.cjs', '.csv', '.tsv'];

/** The empty module that a package's `browser` field can put in the place of another. */
export const NOTHING = '';

const isRelative = (specifier: string): boolean => /^\.\.?(\/|$)/.test(specifier);

/** The file that `importer` means. Packages are found as a bundler for browsers finds them. */
export function resolveImport(written: string, importer: string, style: ImportStyle, files: Files): string {
  const inPackage = placeInPackage(importer);
  const own = inPackage || written.startsWith('#') ? packageAround(importer, files) : undefined;
  const replacement = isRelative(written) ? undefined : own?.replacementFor(written, style);
  if (replacement === false) return NOTHING;
  const specifier = replacement ?? written;
  if (specifier.endsWith('.node')) throw needsNode(inPackage?.name, 'a native addon');
  if (isRelative(specifier))
    return fileAt([resolve(own && replacement ? own.folder : dirname(importer), specifier)], files, own);
  if (/^(\/|#|(?!node:)[a-z]+:)/i.test(specifier)) throw new Error('name a relative file, or a package');

  const [, name = '', subpath = ''] = /^((?:@[^/]+\/)?[^/]*)(.*)$/s.exec(specifier) ?? [];
  // Such as `buffer` and `events`, some of Node's modules have a twin in pure JavaScript.
  const found = specifier.startsWith('node:') ? undefined : findPackage(name, importer, files);
  if (found && !(found instanceof Error)) {
    const paths = found.entries(`.${subpath}`, style).map((entry) => join(found.folder, entry));
    return fileAt(paths, files, found);
  }
  throw !found || isBuiltin(specifier) ? needsNode(inPackage?.name, "one of Node's modules") : found;
}

const needsNode = (name: string | undefined, what: string): Error =>
  new Error(
    name === undefined
      ? `it is ${what}, and the sandbox has none; use the helpers, or a package in pure JavaScript`
      : `the package "${name}" needs ${what}, and the sandbox has none; use a package in pure JavaScript`,
  );

function fileAt(bases: readonly string[], files: Files, owner: Package | undefined): string {
  let failure: unknown;
  for (const guess of guessesAt(bases, files)) {
    const replacement = owner?.replacementOfFile(guess);
    if (replacement === false) return NOTHING;
    try {
      files.read(replacement ?? guess);
      return replacement ?? guess;
    } catch (error) {
      failure ??= error;
    }
  }
  throw failure;
}

/** Lazy, so that a folder's package.json is read only when no file fits. */
function* guessesAt(bases: readonly string[], files: Files): Generator<string> {
  for (const base of bases) {
    if (EXTENSIONS.includes(extname(base).toLowerCase())) yield* [base, base.replace(/js$/, 'ts')];
    const isInPackage = placeInPackage(join(base, 'index.js')) !== undefined;
    const endings = isInPackage ? ['.js', '.json'] : ['.ts', '.js', '.json'];
    yield* endings.map((ending) => base + ending);
    for (const main of (isInPackage && packageIn(base, files)?.mainFiles()) || [])
      yield* [main, `${main}.js`, `${main}/index.js`]
        .map((file) => join(base, file))
        .filter((file) => file.endsWith('js'));
    yield* endings.map((ending) => join(base, `index${ending}`));
  }
}
