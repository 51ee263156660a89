import type { Files } from '../../base/files.js';
import { nearestWord } from '../../base/nearest-word.js';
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
    const { name, code, isPackage, requires, imported, warnings } = await this.#compile(path);
    Object.assign(module, { name, code, isPackage });
    this.onCode(code);
    for (const warning of warnings) warn(warning);
    await this.#pause();
    for (const [specifier, target] of requires) module.requires[specifier] = await this.add(target, warn);
    for (const { specifier, name: wanted, place } of imported) {
      const target = requires.find(([written]) => written === specifier)?.[1];
      const remedy = target && (await this.#remedyIfLacking(target, wanted));
      if (remedy) warn(`${place}: "${specifier}" has no export "${wanted}"; ${remedy}`);
    }
    return index;
  }

  /** A name that a module lacks is undefined at run time, and fails far from its cause. */
  async #remedyIfLacking(path: string, name: string): Promise<string | undefined> {
    if (/\.[ct]sv$/i.test(path)) return `its rows are the default export, so write import ${name} from …`;
    const { names, isOpen } = await this.exportsOf(path);
    if (isOpen || names.has(name) || /\.json$/i.test(path)) return undefined;
    const nearest = nearestWord(name, names);
    return nearest ? `did you mean "${nearest}"?` : 'export it there, or correct the name';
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
