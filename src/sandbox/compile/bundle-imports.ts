import { basename, dirname, extname, resolve } from 'node:path';
import type { Node } from 'acorn';
import { decodeFile } from '../../http/charset.js';
import { messageOf, TextSyntaxError } from '../../base/errors.js';
import type { Files } from '../../base/files.js';
import { parseJson } from '../../json/parse-json.js';
import type { BundledModule } from '../script-bundle.js';
import { toJavaScript } from './to-javascript.js';
import { undefinedNames } from './undefined-names.js';

const EXTENSIONS = ['.ts', '.js', '.json', '.mts', '.mjs', '.cts', '.cjs'];
const COMMON_JS_NAMES = ['module', 'exports', 'require'];

interface CompiledModule {
  code: string;
  /** Specifier as written → absolute path. */
  requires: [string, string][];
  warnings: string[];
}

/** Collects a mock's imports, and the files that they import in turn, as CommonJS modules. */
export class ImportBundler {
  readonly modules: BundledModule[] = [];
  readonly #indexes = new Map<string, number>();

  constructor(private readonly files: Files) {}

  /** Gives the module's index in `modules`. A module that two aliases reach warns only the first. */
  async add(path: string, warn: (message: string) => void): Promise<number> {
    const known = this.#indexes.get(path);
    if (known !== undefined) return known;
    const module: BundledModule = { name: basename(path), code: '', requires: {} };
    const index = this.modules.push(module) - 1;
    this.#indexes.set(path, index);
    const { code, requires, warnings } = await this.files.shared(`module ${path}`, (files) =>
      compileModule(path, files),
    );
    module.code = code;
    for (const warning of warnings) warn(warning);
    for (const [specifier, target] of requires) module.requires[specifier] = await this.add(target, warn);
    return index;
  }
}

function compileModule(path: string, files: Files): CompiledModule {
  if (!EXTENSIONS.includes(extname(path)))
    throw new Error(`${path} cannot be imported; name a .ts, .js or .json file`);
  const bytes = files.read(path);
  try {
    const source = decodeFile(bytes);
    if (extname(path) === '.json') {
      parseJson(source);
      return { code: `module.exports = JSON.parse(${JSON.stringify(source)})`, requires: [], warnings: [] };
    }
    // The code will stand inside a function, where a hashbang cannot.
    const compiled = toJavaScript(source.replace(/^#!/, '//'), 'module');
    const specifiers = [...requiredBy(compiled.program)].filter((name) => name !== 'mockwright');
    return {
      code: compiled.code,
      warnings: undefinedNames(compiled, COMMON_JS_NAMES).map(
        ({ line, column, message, remedy }) => `${path}:${line}:${column}: ${message}; ${remedy}`,
      ),
      requires: specifiers.map((specifier) => [specifier, resolveImport(specifier, path, files)]),
    };
  } catch (error) {
    const place = error instanceof TextSyntaxError ? `${path}:${error.line}:${error.column}` : path;
    throw new Error(`${place}: ${messageOf(error)}`, { cause: error });
  }
}

function requiredBy(node: unknown, found = new Set<string>()): Set<string> {
  if (typeof node !== 'object' || node === null) return found;
  const {
    type,
    callee,
    arguments: values,
  } = node as Node & { callee?: { name?: string }; arguments?: { value?: unknown }[] };
  const specifier = type === 'CallExpression' && callee?.name === 'require' ? values?.[0]?.value : undefined;
  if (typeof specifier === 'string') found.add(specifier);
  for (const child of Object.values(node)) requiredBy(child, found);
  return found;
}

function resolveImport(specifier: string, importer: string, files: Files): string {
  if (!/^\.\.?\//.test(specifier)) {
    throw new Error(
      `cannot import "${specifier}": the sandbox has no packages or Node modules; import a relative file`,
    );
  }
  const base = resolve(dirname(importer), specifier);
  const guesses = EXTENSIONS.includes(extname(base))
    ? [base, base.replace(/js$/, 'ts')]
    : ['.ts', '.js', '.json', '/index.ts', '/index.js'].map((ending) => base + ending);
  let failure: unknown;
  for (const guess of guesses) {
    try {
      files.read(guess);
      return guess;
    } catch (error) {
      failure ??= error;
    }
  }
  throw new Error(`cannot import "${specifier}": ${messageOf(failure)}`);
}
