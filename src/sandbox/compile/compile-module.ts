import { basename, extname } from 'node:path';
import { messageOf, TextSyntaxError } from '../../base/errors.js';
import type { Files } from '../../base/files.js';
import { decodeFile } from '../../http/charset.js';
import { parseJson } from '../../json/parse-json.js';
import type { BundledModule } from '../script-bundle.js';
import { readCsv } from './csv/read-csv.js';
import { type ExportedNames, exportedNames } from './exported-names.js';
import { namedImports } from './named-imports.js';
import { compilePackageFile } from './packages/compile-package-file.js';
import { placeInPackage } from './packages/find-package.js';
import { requiredBy } from './required-by.js';
import { EXTENSIONS, NOTHING, resolveImport } from './resolve-import.js';
import { type JavaScript, toJavaScript } from './to-javascript.js';
import { undefinedNames } from './undefined-names.js';

const COMMON_JS_NAMES = ['module', 'exports', 'require'];

export interface CompiledModule extends Omit<BundledModule, 'requires'> {
  /** Specifier as written → absolute path. */
  requires: [string, string][];
  exported: ExportedNames;
  /** What one of the user's own files imports by name. `place` is the file, line and column. */
  imported: { specifier: string; name: string; place: string }[];
  warnings: string[];
}

/** One file as CommonJS. @throws an error that begins with the file and line. */
export async function compileModule(path: string, files: Files): Promise<CompiledModule> {
  if (path === NOTHING) return dataModule('nothing', '{}');
  const extension = extname(path).toLowerCase();
  if (!EXTENSIONS.includes(extension)) {
    throw new Error(
      `${path} cannot be imported; name a .ts, .js, .json or .csv file, and import any package from there`,
    );
  }
  const bytes = files.read(path);
  try {
    if (extension === '.csv' || extension === '.tsv') {
      const { rows, warnings } = await readCsv(bytes);
      return {
        ...dataModule(path, JSON.stringify(rows)),
        warnings: warnings.map((text) => `${path}: ${text}`),
      };
    }
    const source = decodeFile(bytes);
    // The code will stand inside a function, where a hashbang cannot.
    if (extension !== '.json') return codeModule(path, source.replace(/^#!/, '//'), files);
    parseJson(source);
    return dataModule(path, source);
  } catch (error) {
    const place = error instanceof TextSyntaxError ? `${path}:${error.line}:${error.column}` : path;
    throw new Error(`${place}: ${messageOf(error)}`, { cause: error });
  }
}

const dataModule = (path: string, json: string): CompiledModule => ({
  name: basename(path),
  code: `module.exports = JSON.parse(${JSON.stringify(json)})`,
  requires: [],
  exported: { names: [], stars: [], isOpen: false },
  imported: [],
  warnings: [],
});

function codeModule(path: string, source: string, files: Files): CompiledModule {
  const inPackage = /\.[cm]?js$/.test(path) ? placeInPackage(path) : undefined;
  const { warnings, ...compiled } = inPackage
    ? compilePackageFile(source, inPackage)
    : compileOwnFile(source);
  return {
    name: inPackage ? `${inPackage.name}/${inPackage.file}` : basename(path),
    code: compiled.code,
    isPackage: inPackage && true,
    requires: resolveAll(compiled, path, files),
    exported: inPackage ? { names: [], stars: [], isOpen: true } : exportedNames(compiled.program),
    imported: (inPackage ? [] : namedImports(compiled.program)).map(({ specifier, name, offset }) => {
      const { line, column } = compiled.positionOf(offset);
      return { specifier, name, place: `${path}:${line}:${column}` };
    }),
    warnings: warnings.map(
      ({ line, column, message, remedy }) => `${path}:${line}:${column}: ${message}; ${remedy}`,
    ),
  };
}

function compileOwnFile(source: string): ReturnType<typeof compilePackageFile> {
  const compiled = toJavaScript(source, 'module');
  return { ...compiled, warnings: undefinedNames(compiled, COMMON_JS_NAMES) };
}

function resolveAll(
  { program, code, positionOf }: JavaScript,
  path: string,
  files: Files,
): [string, string][] {
  // Sucrase turns `import` into `require`, and marks what it has converted in this way.
  const style = /^"use strict";Object\.defineProperty\(exports, "__esModule"/.test(code)
    ? 'import'
    : 'require';
  return requiredBy(program).flatMap(({ specifier, offset, isOptional }): [string, string][] => {
    try {
      return specifier === 'mockwright' ? [] : [[specifier, resolveImport(specifier, path, style, files)]];
    } catch (error) {
      if (isOptional) return [];
      const { line, column } = positionOf(offset);
      throw new TextSyntaxError(`cannot import "${specifier}": ${messageOf(error)}`, line, column);
    }
  });
}
