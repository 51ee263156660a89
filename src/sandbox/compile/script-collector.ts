import { basename } from 'node:path';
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
import { listOf } from '../../base/list-of.js';
import { nearestWord } from '../../base/nearest-word.js';
import { stringifyJson } from '../../json/json.js';
import type { MockDefinition } from '../../model/mock-definition.js';
import { type ExportReference, readReference } from '../../model/named-file.js';
import { givesBody } from '../../model/response-definition.js';
import type { ScriptDialect } from '../script-dialect.js';
import { assertIsolatedVmInstalled } from '../isolated-vm.js';
import { handlerField, handlersIn, type ScriptBundle } from '../script-bundle.js';
import { ImportBundler } from './bundle-imports.js';
import { compileFunction } from './compile-function.js';
import { librariesFor } from './libraries-for.js';
import { strayExports } from './stray-exports.js';
import { parseJavaScript } from './strip-types.js';

/** Compiles one mock's scripts and imports into a bundle, in the main process, and runs none of them. */
export class ScriptCollector {
  readonly bundle: ScriptBundle;
  readonly #scriptWarnings: FieldError[] = [];
  readonly #moduleWarnings: FieldError[] = [];
  readonly #bundler: ImportBundler;

  constructor(
    private readonly mock: MockDefinition,
    private readonly dialects: readonly ScriptDialect[],
    files: Files,
  ) {
    this.#bundler = new ImportBundler(files, (code) => this.#noteLibraries(code));
    const varsJson = mock.vars && stringifyJson(mock.vars);
    this.bundle = { scripts: [], modules: this.#bundler.modules, imports: [], libraries: [], varsJson };
  }

  /** The mock's own scripts come first, however soon its modules were compiled. */
  get warnings(): FieldError[] {
    return [...this.#scriptWarnings, ...this.#moduleWarnings];
  }

  async addScript(field: FieldPath, role: ScriptRole, source: string): Promise<ScriptId> {
    await atField(field, assertIsolatedVmInstalled);
    const reference = readReference(source);
    if (reference) return atField(field, () => this.#addExport(field, reference));
    const dialect = this.dialects.find((candidate) => candidate.claims(source));
    try {
      const script = dialect?.translate
        ? await dialect.translate(source, role, this.mock)
        : this.#compile(field, source, dialect?.library);
      const { code, library } =
        typeof script === 'string' ? { code: script, library: dialect?.library } : script;
      if (library) this.#needLibrary(library);
      if (!dialect?.translate) this.#noteLibraries(code);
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

  async addImports(): Promise<void> {
    if (!this.mock.imports) return;
    this.bundle.imports = await allOrEveryError(
      Object.entries(this.mock.imports).map(([alias, path]) =>
        atField(['imports', alias], async (): Promise<[string, number]> => [
          checkedAlias(alias),
          await this.#addModule(['imports', alias], path),
        ]),
      ),
    );
  }

  addHandlers(file: string, operations: readonly string[]): Promise<Map<string, ScriptId>> {
    const field = ['handlers'];
    return atField(field, async () => {
      assertIsolatedVmInstalled();
      if (readReference(file)?.name !== undefined)
        throw new Error(
          'takes a whole module, so remove the # and the name; one export can be the response of an operation',
        );
      const module = await this.#addModule(field, file);
      const exported = await this.#bundler.exportsOf(file);
      if (exported.isOpen && (givesBody(this.mock) || this.mock.responses)) {
        throw new Error(
          `${file} tells its exports only when it runs, so the mock's own response would answer nothing; export each handler by name`,
        );
      }
      for (const message of strayExports(basename(file), exported, operations))
        this.#moduleWarnings.push(new FieldError(field, message));
      for (const name of operations) {
        const isOptional = !exported.names.has(name);
        if (!isOptional || exported.isOpen)
          this.bundle.scripts.push({ field: handlerField(name), code: { module, name, isOptional } });
      }
      return handlersIn(this.bundle, operations);
    });
  }

  async #addExport(field: FieldPath, { file, name = 'default' }: ExportReference): Promise<ScriptId> {
    const module = await this.#addModule(field, file);
    const { names, isOpen } = await this.#bundler.exportsOf(file);
    if (names.has(name) || isOpen)
      return this.bundle.scripts.push({ field: formatField(field), code: { module, name } }) - 1;
    const nearest = nearestWord(name, names);
    const remedy = nearest
      ? `did you mean "${nearest}"?`
      : `after a #, name one that it has: ${listOf(names) || 'none'}`;
    throw new Error(`${file} has no export "${name}"; ${remedy}`);
  }

  #addModule(field: FieldPath, path: string): Promise<number> {
    return this.#bundler.add(path, (message) => this.#moduleWarnings.push(new FieldError(field, message)));
  }

  #compile(field: FieldPath, source: string, library: string | undefined): string {
    return compileFunction(source, {
      provided: [...Object.keys(this.mock.imports ?? {}), ...(library ? [`$${library}`] : [])],
      warn: (name) => this.#scriptWarnings.push(faultInScript(field, name, `; ${name.remedy}`)),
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
