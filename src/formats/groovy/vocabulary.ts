import type { Position } from '../../base/errors.js';
import { CLASSES } from './runtime/classes.js';
import { simpleName } from './runtime/exceptions.js';
import type { Extension, JavaClass } from './runtime/extension.js';
import { mostArguments, own } from './runtime/methods.js';
import { isCoreType } from './runtime/types.js';
import { refuse } from './token.js';

const TAKES_ANY_NUMBER = ['format'];

/** The classes and methods that one script may use. It names a class in full, simply, or by an alias. */
export class Vocabulary {
  /** The script needs a runtime that has the extensions. */
  usesExtensions = false;
  usesBuilder = false;
  readonly #classes: Readonly<Record<string, JavaClass>>;

  constructor(
    readonly imports: Readonly<Record<string, string>>,
    readonly extensions: readonly Extension[],
  ) {
    this.#classes = Object.assign({}, CLASSES, ...extensions.map(({ classes }) => classes)) as typeof CLASSES;
  }

  isClass(name: string): boolean {
    return Object.hasOwn(this.imports, name) || /^[A-Z]/.test(simpleName(name));
  }

  /** Whether it is a class that we have, and does not only look like one. */
  hasClass(name: string): boolean {
    return this.#find(name) !== undefined;
  }

  /** The most arguments that any method of this name takes; undefined when there is no such method. */
  mostArguments(name: string): number | undefined {
    return mostArguments(name, this.extensions);
  }

  /** A type as the runtime knows it. */
  type(at: Position, name: string): string {
    const fullName = this.#find(name);
    const type = fullName
      ? simpleName(fullName)
      : (own(this.imports, name) ?? name).replace(/^(?:java|groovy)\.(?:[a-z]+\.)+/, '');
    if (isCoreType(type)) return type;
    if (!this.extensions.some(({ methods }) => Object.hasOwn(methods, type)))
      refuse(at, `the type ${this.#describe(name)}`, 'use def');
    this.usesExtensions = true;
    return type;
  }

  /** The code of a constant, or of a call of its getter. */
  constant(at: Position, name: string, member: string): string {
    const [code, { constants, methods }] = this.#use(at, name, member);
    if (own(constants, member) !== undefined) return `${code}.constants.${member}`;
    const getter = `get${member.charAt(0).toUpperCase()}${member.slice(1)}`;
    if (own(methods, getter)) return `${code}.methods.${getter}()`;
    return refuse(at, `${name}.${member}`, offer(constants));
  }

  /** The code of a static method, or of the constructor `new`. */
  method(at: Position, name: string, member: string, argumentCount: number): string {
    const [code, { methods }] = this.#use(at, name, member);
    const label = member === 'new' ? `new ${name}` : `${name}.${member}`;
    const method = own(methods, member) ?? refuse(at, `${label}()`, offer(methods));
    if (argumentCount > method.length && !TAKES_ANY_NUMBER.includes(member))
      refuse(at, `${label}() with ${argumentCount} argument(s)`, `give it at most ${method.length}`);
    return `${code}.methods.${member}`;
  }

  #find(name: string): string | undefined {
    const wanted = own(this.imports, name) ?? name;
    return Object.keys(this.#classes).find((known) => known === wanted || simpleName(known) === wanted);
  }

  #use(at: Position, name: string, member: string): [code: string, JavaClass] {
    const fullName =
      this.#find(name) ??
      refuse(at, `the Java class ${this.#describe(name)}`, adviceOnClass(own(this.imports, name) ?? name));
    const javaClass = this.#classes[fullName] ?? {};
    this.usesExtensions ||= javaClass !== CLASSES[fullName] && !own(CLASSES[fullName]?.methods, member);
    this.usesBuilder ||= javaClass.isBuilder === true;
    return [`$groovy.classes["${fullName}"]`, javaClass];
  }

  #describe(name: string): string {
    return Object.hasOwn(this.imports, name) ? `${this.imports[name]} (imported as ${name})` : name;
  }
}

function offer(members: object | undefined): string | undefined {
  const names = Object.keys(members ?? {});
  return names.length > 0 ? `it has ${names.join(', ')}` : undefined;
}

const CLASS_ADVICE: [RegExp, string][] = [
  [/^(File\w*|Paths?)$/, 'a script cannot read files, so put their text into the script'],
  [
    /^(URL|Socket|Http\w+|Sql|Runtime|Process\w*)$/,
    'a script cannot reach other programs, so put what they would give into the script',
  ],
  [/^(XmlParser|DOMBuilder|DocumentBuilder\w*)$/, 'use XmlSlurper'],
  [/^(GregorianCalendar|Period|Year\w*|Clock)$/, 'use LocalDate or ZonedDateTime, with plusDays and its kin'],
  [/^(DecimalFormat|NumberFormat|MessageFormat)$/, 'use String.format'],
  [/^Atomic\w+$/, 'a script keeps nothing between calls, so give each answer a mock with maxUses'],
  [/Map$/, 'use a map such as [:]'],
  [/(List|Set)$/, 'use a list such as [], or [] as Set'],
  [/(Exception|Error)$/, 'use RuntimeException'],
];

const adviceOnClass = (name: string): string | undefined =>
  CLASS_ADVICE.find(([pattern]) => pattern.test(simpleName(name)))?.[1];
