import type { Files } from '../../base/files.js';
import { pacer } from '../../base/pacer.js';
import type { BundledModule } from '../script-bundle.js';
import { type CompiledModule, compileModule } from './compile-module.js';

/** Collects a mock's modules, and the files that they import in turn, as CommonJS. */
export class ImportBundler {
  readonly modules: BundledModule[] = [];
  readonly #indexes = new Map<string, number>();
  readonly #pause = pacer();

  constructor(
    private readonly files: Files,
    private readonly onCode: (code: string) => void,
  ) {}

  /** Gives the module's index in `modules`. A module that two fields reach warns only the first. */
  async add(path: string, warn: (message: string) => void): Promise<number> {
    const known = this.#indexes.get(path);
    if (known !== undefined) return known;
    const module: BundledModule = { name: '', code: '', requires: {} };
    const index = this.modules.push(module) - 1;
    this.#indexes.set(path, index);
    const { name, code, isPackage, requires, warnings } = await this.#compile(path);
    Object.assign(module, { name, code, isPackage });
    this.onCode(code);
    for (const warning of warnings) warn(warning);
    await this.#pause();
    for (const [specifier, target] of requires) module.requires[specifier] = await this.add(target, warn);
    return index;
  }

  /** With those of `export *`. `isOpen`: only running the module would tell the rest. */
  async exportsOf(path: string): Promise<{ names: Set<string>; isOpen: boolean }> {
    const all = { names: new Set<string>(), isOpen: false };
    const paths = new Set([path]);
    for (const each of paths) {
      const { exported, requires } = await this.#compile(each);
      for (const name of exported.names) all.names.add(name);
      all.isOpen ||= exported.isOpen;
      for (const [specifier, target] of requires) if (exported.stars.includes(specifier)) paths.add(target);
    }
    return all;
  }

  #compile(path: string): Promise<CompiledModule> {
    return this.files.shared(`module ${path}`, (files) => compileModule(path, files));
  }
}
