import type { ExportedScript, ScriptBundle } from '../script-bundle.js';
import { harden } from './lockdown.js';

type Script = (req: unknown, context: unknown) => unknown;
interface Module {
  exports: unknown;
}

const libraries = new Map<string, unknown>();

/** Builds a function whose body keeps its line numbers, and whose stack frames carry `label`. */
function build(
  parameters: string[],
  body: string,
  label: string,
  isStrict = true,
): (...values: unknown[]) => unknown {
  const source = `(function(${parameters.join()}){${isStrict ? '"use strict";' : ''}${body}\n})\n//# sourceURL=${label}`;
  // oxlint-disable-next-line no-eval -- this code runs inside the isolate, whose job it is
  return (0, eval)(source) as (...values: unknown[]) => unknown;
}

export function loadLibrary(name: string, source: string): void {
  const module: Module = { exports: {} };
  build(['module'], source, `library-${name}`)(module);
  libraries.set(name, harden((module.exports as { default: unknown }).default));
}

export function libraryNamed(name: string): unknown {
  if (!libraries.has(name))
    throw new ReferenceError(`"${name}" is loaded only for mocks whose code has that word in it`);
  return libraries.get(name);
}

/** One mock's code. Nothing of it runs before its first call, and its modules are its own. */
export class LoadedMock {
  readonly #scripts: Script[] = [];
  readonly #modules: Module[] = [];
  /** Packages keep things on the global object, and the real one is frozen. */
  readonly #packageGlobal = Object.create(globalThis) as object;
  #imports?: Record<string, unknown>;
  #vars?: object;

  constructor(private readonly bundle: ScriptBundle) {}

  get imports(): Record<string, unknown> {
    return (this.#imports ??= Object.fromEntries(
      this.bundle.imports.map(([alias, index]) => [alias, unwrapLoneDefault(this.#require(index))]),
    ));
  }

  /** Frozen, since a change would reach only the later calls that this worker happens to get. */
  get vars(): object {
    return (this.#vars ??= JSON.parse(this.bundle.varsJson ?? '{}', (_, value) =>
      Object.freeze(value),
    ) as object);
  }

  script(id: number): Script {
    if (this.#scripts[id]) return this.#scripts[id];
    const code = this.bundle.scripts[id]?.code ?? '';
    if (typeof code !== 'string') return (this.#scripts[id] = this.#exported(code));
    const scope = [
      ...Object.entries(this.imports),
      ...this.bundle.libraries.map((name): [string, unknown] => [`$${name}`, libraryNamed(name)]),
    ];
    const create = build(
      scope.map(([name]) => name),
      `return (${code}\n)`,
      'user-script',
    );
    return (this.#scripts[id] = create(...scope.map(([, value]) => value)) as Script);
  }

  /** "line 3", or "helpers.ts line 7" where the error came from an import. */
  whereThrown(error: unknown): string | undefined {
    const stack = error instanceof Error ? error.stack : undefined;
    const frames = [...(stack ?? '').matchAll(/^ +at .*?\buser-(?:script|module-(\d+)):(\d+):\d+/gm)].map(
      ([, index, line]) => ({ module: this.bundle.modules[Number(index)], line }),
    );
    // The user's own line says more than one inside a package.
    const frame = frames.find(({ module }) => !module?.isPackage) ?? frames[0];
    return frame && `${frame.module ? `${frame.module.name} ` : ''}line ${frame.line}`;
  }

  #exported({ module, name, isOptional }: ExportedScript): Script {
    const exports = Object(this.#require(module)) as Record<string, unknown>;
    const holder = [exports, Object(exports.default) as typeof exports].find(
      (each) => Object.hasOwn(each, name) || (name in each && !(name in Object.prototype)),
    );
    const value = holder ? holder[name] : name === 'default' ? exports : undefined;
    if (typeof value === 'function') return (value as Script).bind(holder);
    if (value === undefined && isOptional) return () => undefined;
    throw new TypeError(`the export "${name}" of ${this.bundle.modules[module]?.name} is not a function`);
  }

  #require(index: number): unknown {
    if (this.#modules[index]) return this.#modules[index].exports;
    const { code = '', requires = {}, isPackage } = this.bundle.modules[index] ?? {};
    const require = (specifier: string): unknown => {
      const target = Object.hasOwn(requires, specifier) ? requires[specifier] : undefined;
      if (target !== undefined) return this.#require(target);
      // The helpers are globals, so a module that imports them from the package for their types still works.
      if (specifier === 'mockwright') return globalThis;
      throw new Error(
        `cannot import "${specifier}"; a script can import only the files and packages that it names outright`,
      );
    };
    const module: Module = (this.#modules[index] = { exports: {} });
    try {
      const names = ['module', 'exports', 'require', ...(isPackage ? ['global', 'globalThis'] : [])];
      // In a function of its own, the code may declare one of those names itself.
      const run = build(
        names,
        isPackage ? `return (function(){${code}\n}).call(this)` : code,
        `user-module-${index}`,
        !isPackage,
      );
      run.call(module.exports, module, module.exports, require, this.#packageGlobal, this.#packageGlobal);
    } catch (error) {
      Reflect.deleteProperty(this.#modules, index);
      throw error;
    }
    return module.exports;
  }
}

function unwrapLoneDefault(exported: unknown): unknown {
  if (typeof exported !== 'object' || exported === null || !('__esModule' in exported)) return exported;
  return 'default' in exported && Object.keys(exported).length === 1 ? exported.default : exported;
}
