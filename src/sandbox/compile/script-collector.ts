import type { ScriptId, ScriptRole } from '../compile-context.js';
import {
  allOrEveryError,
  atField,
  FieldError,
  type FieldPath,
  formatField,
  type Position,
  TextSyntaxError,
} from '../../base/errors.js';
import type { Files } from '../../base/files.js';
import type { MockDefinition } from '../../model/mock-definition.js';
import type { ScriptDialect } from '../script-dialect.js';
import { assertIsolatedVmInstalled } from '../isolated-vm.js';
import type { ScriptBundle } from '../script-bundle.js';
import { ImportBundler } from './bundle-imports.js';
import { compileFunction } from './compile-function.js';
import { librariesFor } from './libraries-for.js';
import { parseJavaScript } from './strip-types.js';

/** Compiles one mock's scripts and imports into a bundle, in the main process, and runs none of them. */
export class ScriptCollector {
  readonly bundle: ScriptBundle = { scripts: [], modules: [], imports: [], libraries: [] };
  readonly warnings: FieldError[] = [];

  constructor(
    private readonly mock: MockDefinition,
    private readonly dialects: readonly ScriptDialect[],
  ) {}

  async addScript(field: FieldPath, role: ScriptRole, source: string): Promise<ScriptId> {
    await atField(field, assertIsolatedVmInstalled);
    const dialect = this.dialects.find((candidate) => candidate.claims(source));
    try {
      const code = dialect ? await dialect.translate(source, role, this.mock) : this.#compile(field, source);
      if (dialect) this.#needLibrary(dialect.library);
      else this.#noteLibraries(code);
      return this.bundle.scripts.push({ field: formatField(field), code }) - 1;
    } catch (error) {
      if (!(error instanceof TextSyntaxError)) throw error;
      const hint =
        role === 'response' && !dialect && !/=>|function/.test(source)
          ? '; for a fixed answer, use body'
          : '';
      throw faultInScript(field, error, hint);
    }
  }

  async addImports(files: Files): Promise<void> {
    if (!this.mock.imports) return;
    const bundler = new ImportBundler(files);
    this.bundle.imports = await allOrEveryError(
      Object.entries(this.mock.imports).map(([alias, path]) =>
        atField(['imports', alias], async (): Promise<[string, number]> => [
          checkedAlias(alias),
          await bundler.add(path, (message) =>
            this.warnings.push(new FieldError(['imports', alias], message)),
          ),
        ]),
      ),
    );
    this.bundle.modules = bundler.modules;
    for (const { code } of bundler.modules) this.#noteLibraries(code);
  }

  #compile(field: FieldPath, source: string): string {
    return compileFunction(source, {
      provided: Object.keys(this.mock.imports ?? {}),
      warn: (name) => this.warnings.push(faultInScript(field, name, `; ${name.remedy}`)),
    });
  }

  #noteLibraries(code: string): void {
    for (const name of librariesFor(code)) this.#needLibrary(name);
  }

  #needLibrary(name: string): void {
    if (!this.bundle.libraries.includes(name)) this.bundle.libraries.push(name);
  }
}

function faultInScript(field: FieldPath, fault: Position & { message: string }, ending: string): FieldError {
  const { line, column, message } = fault;
  return new FieldError(field, `${message} (line ${line}, column ${column} of the script)${ending}`, {
    line,
    column,
  });
}

function checkedAlias(alias: string): string {
  try {
    if (/^[\p{ID_Start}_][\p{ID_Continue}$]*$/u.test(alias) && parseJavaScript(`let ${alias}`)) return alias;
  } catch {
    // A reserved word.
  }
  throw new Error(`"${alias}" cannot be the name of a variable; choose an alias such as helpers`);
}
