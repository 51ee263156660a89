import type { Position } from '../../base/errors.js';
import { CLASSES } from './runtime/classes.js';
import { own } from './runtime/methods.js';
import { isKnownType } from './runtime/types.js';
import { refuse } from './token.js';

const simpleName = (name: string): string => name.slice(name.lastIndexOf('.') + 1);

/** Resolves the class names of one script, which may be full names, simple names or the mock's aliases. */
export class JavaNames {
  constructor(readonly imports: Readonly<Record<string, string>>) {}

  isClass(name: string): boolean {
    return Object.hasOwn(this.imports, name) || /^[A-Z]/.test(simpleName(name));
  }

  /** A type as the runtime knows it. */
  type(at: Position, name: string): string {
    const type = (own(this.imports, name) ?? name).replace(/^(?:java|groovy)\.(?:[a-z]+\.)+/, '');
    return isKnownType(type)
      ? type
      : refuse(at, `the type ${this.#describe(name)}`, 'use def, or TypeScript');
  }

  /** The code of a constant. */
  constant(at: Position, name: string, member: string): string {
    const fullName = this.#fullName(at, name);
    if (own(CLASSES[fullName]?.constants, member) === undefined) refuse(at, `${name}.${member}`);
    return `$groovy.classes["${fullName}"].constants.${member}`;
  }

  /** The code of a static method, or of the constructor `new`. */
  method(at: Position, name: string, member: string, argumentCount: number): string {
    const fullName = this.#fullName(at, name);
    const label = member === 'new' ? `new ${name}` : `${name}.${member}`;
    const method = own(CLASSES[fullName]?.methods, member) ?? refuse(at, `${label}()`);
    if (argumentCount > method.length && member !== 'format')
      refuse(at, `${label}() with ${argumentCount} argument(s)`);
    return `$groovy.classes["${fullName}"].methods.${member}`;
  }

  #fullName(at: Position, name: string): string {
    const wanted = own(this.imports, name) ?? name;
    const found = Object.keys(CLASSES).find((known) => known === wanted || simpleName(known) === wanted);
    if (found) return found;
    return refuse(
      at,
      `the Java class ${this.#describe(name)}`,
      name === 'Thread' ? "use the mock's delay field" : undefined,
    );
  }

  #describe(name: string): string {
    return Object.hasOwn(this.imports, name) ? `${this.imports[name]} (imported as ${name})` : name;
  }
}
