import type { Variable } from './ast.js';
import { fail } from './token.js';

/** The variables that are visible at the point being translated. */
export class Scope {
  readonly #levels: Map<string, Variable>[] = [];
  /** Names that are assigned without `def`. In Groovy they belong to the whole script. */
  readonly undeclared = new Set<string>();

  /** The prefix keeps a script's names apart from JavaScript's, and from those of generated code. */
  static identifier(name: string): string {
    return `v_${name}`;
  }

  find(name: string): Variable | undefined {
    return this.#levels.findLast((level) => level.has(name))?.get(name);
  }

  /** Gives the variable's identifier. Groovy lets no variable hide another, except a closure's `it`. */
  declare(variable: Variable): string {
    const { name } = variable;
    const isHidden = name === 'it' || name === '_' ? this.#levels.at(-1)?.has(name) : this.find(name);
    if (isHidden || this.undeclared.has(name))
      fail(variable, `"${name}" is already a variable here; choose another name`);
    this.#levels.at(-1)?.set(name, variable);
    return Scope.identifier(name);
  }

  /**
   * Groovy keeps such a variable between requests, and we do not. It is visible only to the end of this
   * block, where it is sure to have been assigned, so that no script can tell the difference.
   */
  declareByAssignment(variable: Variable): void {
    this.undeclared.add(variable.name);
    this.#levels.at(-1)?.set(variable.name, variable);
  }

  within<T>(translate: () => T): T {
    this.#levels.push(new Map());
    const result = translate();
    this.#levels.pop();
    return result;
  }
}
