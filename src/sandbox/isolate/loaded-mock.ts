import type { ScriptBundle } from '../script-bundle.js';
import { harden } from './lockdown.js';

type Script = (req: unknown, context: unknown) => unknown;
interface Module {
  exports: unknown;
}

const libraries = new Map<string, unknown>();

/** Builds a strict function whose body keeps its line numbers, and whose stack frames carry `label`. */
function build(parameters: string[], body: string, label: string): (...values: unknown[]) => unknown {
  const source = `(function(${parameters.join()}){"use strict";${body}\n})\n//# sourceURL=${label}`;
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
  #imports?: Record<string, unknown>;

  constructor(private readonly bundle: ScriptBundle) {}

  get imports(): Record<string, unknown> {
    return (this.#imports ??= Object.fromEntries(
      this.bundle.imports.map(([alias, index]) => [alias, unwrapLoneDefault(this.#require(index))]),
    ));
  }

  script(id: number): Script {
    if (this.#scripts[id]) return this.#scripts[id];
    const scope = [
      ...Object.entries(this.imports),
      ...this.bundle.libraries.map((name): [string, unknown] => [`$${name}`, libraryNamed(name)]),
    ];
    const create = build(
      scope.map(([name]) => name),
      `return (${this.bundle.scripts[id]?.code}\n)`,
      'user-script',
    );
    return (this.#scripts[id] = create(...scope.map(([, value]) => value)) as Script);
  }

  /** "line 3", or "helpers.ts line 7" where the error came from an import. */
  whereThrown(error: unknown): string | undefined {
    const stack = error instanceof Error ? error.stack : undefined;
    const frame = /^ +at .*?\buser-(?:script|module-(\d+)):(\d+):\d+/m.exec(stack ?? '');
    if (!frame) return undefined;
    const file = frame[1] === undefined ? '' : `${this.bundle.modules[Number(frame[1])]?.name} `;
    return `${file}line ${frame[2]}`;
  }

  #require(index: number): unknown {
    if (this.#modules[index]) return this.#modules[index].exports;
    const { code = '', requires = {} } = this.bundle.modules[index] ?? {};
    const require = (specifier: string): unknown => {
      const target = Object.hasOwn(requires, specifier) ? requires[specifier] : undefined;
      if (target !== undefined) return this.#require(target);
      // The helpers are globals, so a module that imports them from the package for their types still works.
      if (specifier === 'mockwright') return globalThis;
      throw new Error(
        `cannot import "${specifier}"; a script can import only relative files that it names outright`,
      );
    };
    const module: Module = (this.#modules[index] = { exports: {} });
    try {
      build(['module', 'exports', 'require'], code, `user-module-${index}`)(module, module.exports, require);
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
