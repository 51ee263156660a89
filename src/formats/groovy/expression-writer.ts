import { type Position, TextSyntaxError } from '../../base/errors.js';
import type { Expression, ExpressionOf, MapEntry, Navigation, Variable } from './ast.js';
import {
  checkFormatArgument,
  checkMethod,
  checkOperator,
  checkPattern,
  checkProperty,
  textOf,
} from './checks.js';
import { numberLiteral } from './runtime/numbers.js';
import { Scope } from './scope.js';
import { fromLine, startOf } from './source-lines.js';
import { fail, refuse } from './token.js';
import type { Vocabulary } from './vocabulary.js';

/** A chain of operators or calls is flat in the source, and nests in the code that we write. */
const MAX_DEPTH = 400;
const PACKAGE = /^(?:javax?|groovy|org|com)\./;
const UNARY: Record<string, string> = {
  '!': '!$groovy.truth',
  '-': '$groovy.negate',
  '+': '$groovy.needNumber',
  '~': '$groovy.pattern',
};

const quote = (text: string | boolean | null): string =>
  JSON.stringify(text).replace(/[\u2028\u2029]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16)}`);

function navigate(target: string, navigation: Navigation, use: (receiver: string) => string): string {
  if (navigation === '.') return use(target);
  return `$groovy.${navigation === '?.' ? 'ifPresent' : 'spread'}(${target}, (each) => ${use('each')})`;
}

function operation(operator: string, left: string, right: string): string {
  if (operator === '?:') return `((first) => $groovy.truth(first) ? first : ${right})(${left})`;
  if (operator === '&&' || operator === '||')
    return `($groovy.truth(${left}) ${operator} $groovy.truth(${right}))`;
  // `++` on a string gives the next letter in Groovy, so it must not become `+ 1`.
  if (operator === '++' || operator === '--')
    return operation(operator.slice(1), `$groovy.needNumber(${left})`, right);
  return `$groovy.operators[${quote(operator)}](${left}, ${right})`;
}

/** Writes expressions as JavaScript. Every operation goes through the runtime, which has Groovy's rules. */
export abstract class ExpressionWriter {
  protected readonly scope = new Scope();
  /** The parameter that holds the request. */
  protected request?: Variable;
  /** Those around the point being translated, the outermost first. */
  protected readonly closures: Expression[] = [];
  /** Closures that are given to `with` or `tap`. */
  readonly #withClosures = new Set<Expression>();
  /** The first thing that is right only if the script turns out to use a builder or to set a delegate. */
  #builderUse?: TextSyntaxError;
  #setsDelegate = false;
  #depth = 0;

  /** @param sleepAdvice Refuses `sleep`, in a script that cannot delay the response. */
  constructor(
    protected readonly names: Vocabulary,
    private readonly sleepAdvice?: string,
  ) {}

  protected get isInsideWith(): boolean {
    return this.closures.some((closure) => this.#withClosures.has(closure));
  }

  /** Call it at the end, since a closure may be written before the builder that it is given to. */
  protected checkBuilderUses(): void {
    if (this.#builderUse && !this.names.usesBuilder && !this.#setsDelegate) throw this.#builderUse;
  }

  /** A builder takes any name, so where one may be the receiver, the verdict of `check` is put off. */
  #unlessBuilder(mayBeBuilder: boolean, check: () => unknown): void {
    try {
      check();
    } catch (error) {
      if (!mayBeBuilder || !(error instanceof TextSyntaxError)) throw error;
      this.#builderUse ??= error;
    }
  }

  protected abstract closure(node: ExpressionOf<'closure'>): string;

  protected expression(node: Expression): string {
    if (++this.#depth > MAX_DEPTH) fail(node, 'this expression is too long; split it up with variables');
    const code = this.#code(node);
    this.#depth--;
    return fromLine(startOf(node), code);
  }

  protected condition(node: Expression): string {
    return `$groovy.truth(${this.expression(node)})`;
  }

  /** A value on its way into a variable. */
  protected stored(variable: Variable, code: string): string {
    return variable.type ? `$groovy.cast(${code}, ${quote(this.names.type(variable, variable.type))})` : code;
  }

  #code(node: Expression): string {
    switch (node.kind) {
      case 'constant':
        return quote(node.value);
      case 'number': {
        const value =
          numberLiteral(node.text) ??
          refuse(node, `the number ${node.text}`, 'write it as 1, 1L, 1.5 or 1.5d');
        return typeof value === 'number' ? String(value) : `$groovy.number(${quote(node.text)})`;
      }
      case 'template': {
        const parts = node.parts.map((part) =>
          typeof part === 'string' ? quote(part) : `$groovy.text(${this.expression(part)})`,
        );
        return `[${parts.join(', ')}].join("")`;
      }
      case 'list':
        return `[${this.#list(node.items)}]`;
      case 'map':
        return `$groovy.map([${node.entries.map((entry) => this.#entry(entry)).join(', ')}])`;
      case 'name':
        return this.#name(node);
      case 'closure':
        return this.closure(node);
      case 'property':
        return this.#property(node);
      case 'index':
        return `$groovy.getAt(${this.#list([node.target, node.index])})`;
      case 'method':
        return this.#method(node);
      case 'call':
        return this.#call(node);
      case 'new':
        return `${this.names.method(node, node.type, 'new', node.args.length)}(${this.#list(node.args)})`;
      case 'unary':
        if (node.operator === '~') checkPattern(node.operand);
        return `${UNARY[node.operator]}(${this.expression(node.operand)})`;
      case 'binary':
        if (!['&&', '||', '?:'].includes(node.operator)) checkOperator(node);
        return operation(node.operator, this.expression(node.left), this.expression(node.right));
      case 'typed':
        return `$groovy.${node.operator}(${this.expression(node.operand)}, ${quote(this.names.type(node, node.type))})`;
      case 'conditional':
        return `(${this.condition(node.test)} ? ${this.expression(node.whenTrue)} : ${this.expression(node.whenFalse)})`;
      case 'assign':
        return this.#assign(node);
    }
  }

  #list(nodes: readonly Expression[]): string {
    return nodes.map((node) => this.expression(node)).join(', ');
  }

  #entry({ key, value }: MapEntry): string {
    return key ? `[${this.#list([key, value])}]` : `...$groovy.cast(${this.expression(value)}, "Map")`;
  }

  #name(node: ExpressionOf<'name'>): string {
    if (this.scope.find(node.name)) return Scope.identifier(node.name);
    if (!this.isInsideWith || this.names.hasClass(node.name))
      this.#unlessBuilder(this.closures.length > 1, () => this.#variable(node, node.name));
    return `$groovy.getFromDelegate(${quote(node.name)})`;
  }

  #variable(at: Position, name: string): Variable {
    const variable = this.scope.find(name);
    if (variable) return variable;
    if (this.names.isClass(name)) refuse(at, `the class ${name} as a value`, 'use instanceof or as');
    return fail(at, `"${name}" is not a variable here; declare it with def`);
  }

  /** The dotted name of a class, if that is what `node` is. */
  protected className(node: Expression): string | undefined {
    const steps: string[] = [];
    let head = node;
    for (; head.kind === 'property' && steps.length < 10; head = head.target)
      steps.unshift(textOf(head.name) ?? '');
    if (head.kind !== 'name' || this.scope.find(head.name)) return undefined;
    const name = [head.name, ...steps].join('.');
    // There, `Body.id` may be a path below the delegate, and `SOAP.Body` an element with a prefix.
    const hasDelegate = this.isInsideWith || (this.names.usesBuilder && this.closures.length > 1);
    if (hasDelegate && !this.names.hasClass(name) && !PACKAGE.test(name)) return undefined;
    const isMemberOfClass = [head.name, ...steps].slice(0, -1).some((step) => this.names.isClass(step));
    return this.names.isClass(name) && !isMemberOfClass ? name : undefined;
  }

  #property(node: ExpressionOf<'property'>): string {
    const { target } = node;
    const className = this.className(target);
    if (className) return this.names.constant(target, className, textOf(node.name) ?? '…');
    const receiver = this.expression(target);
    checkProperty(node, target.kind === 'name' && this.scope.find(target.name) === this.request);
    return navigate(
      receiver,
      node.navigation,
      (each) => `$groovy.get(${each}, ${this.expression(node.name)})`,
    );
  }

  #method(node: ExpressionOf<'method'>): string {
    const { target, args } = node;
    const name = textOf(node.name);
    const className = this.className(target);
    if (className) {
      const method = this.names.method(target, className, name ?? '…', args.length);
      if (name === 'format') checkFormatArgument(args[0]);
      if (name === 'sleep') this.#checkSleep(target);
      this.#setsDelegate ||= name === 'toJson' && args[0]?.kind === 'closure';
      return `${method}(${this.#list(args)})`;
    }
    const receiver = this.expression(target);
    const start = startOf(target);
    const mayBeBuilder =
      start.kind === 'name' ? this.scope.find(start.name) !== this.request : start.kind === 'new';
    this.#unlessBuilder(mayBeBuilder, () => this.#checkMethod(node, name, args));
    if ((name === 'with' || name === 'tap') && args[0]) this.#withClosures.add(args[0]);
    return navigate(
      receiver,
      node.navigation,
      (each) => `$groovy.call(${each}, ${this.expression(node.name)}, [${this.#list(args)}])`,
    );
  }

  #checkMethod(at: Position, name: string | undefined, args: Expression[]): void {
    checkMethod(at, name ?? refuse(at, 'a computed method name', 'use switch'), args, this.names);
  }

  #checkSleep(at: Position): void {
    if (this.sleepAdvice) refuse(at, 'sleep in this script', this.sleepAdvice);
  }

  #call({ target, args }: ExpressionOf<'call'>): string {
    const isBare = target.kind === 'name' && !this.scope.find(target.name);
    const name = isBare ? target.name : textOf(target);
    if (name === undefined && target.kind !== 'template')
      return `$groovy.invoke(${this.expression(target)}, [${this.#list(args)}])`;
    if ((name === 'println' || name === 'print') && args.length === 1)
      return `(console.log($groovy.text(${this.#list(args)})), null)`;
    if (name === 'sleep' && args.length === 1) {
      this.#checkSleep(target);
      return `$groovy.sleep(${this.#list(args)})`;
    }
    this.#unlessBuilder(this.closures.length > 1, () => {
      this.#checkMethod(target, name, args);
      if (!this.isInsideWith) refuse(target, `${name}() on its own`, `write value.${name}()`);
    });
    const method = name === undefined ? this.expression(target) : quote(name);
    return `$groovy.callOnDelegate(${method}, [${this.#list(args)}])`;
  }

  #assign({ target, operator, value, givesOld }: ExpressionOf<'assign'>): string {
    const updated = (old: string): string =>
      operator ? operation(operator, old, this.expression(value)) : this.expression(value);
    if (target.kind === 'name' && !this.scope.find(target.name) && this.isInsideWith) {
      const update = `$groovy.setOnDelegate(${quote(target.name)}, ${updated(this.#name(target))})`;
      return givesOld ? `[${this.#name(target)}, ${update}][0]` : update;
    }
    if (target.kind === 'name') {
      const variable = this.#variable(target, target.name);
      const name = Scope.identifier(variable.name);
      const assignment = `(${name} = ${this.stored(variable, updated(name))})`;
      return givesOld ? `[${name}, ${assignment}][0]` : assignment;
    }
    if (target.kind !== 'index' && (target.kind !== 'property' || target.navigation !== '.')) {
      refuse(target, 'an assignment to this', 'assign to a variable, a map key or a list index');
    }
    this.#setsDelegate ||= target.kind === 'property' && textOf(target.name) === 'delegate';
    const place = this.#list([target.target, target.kind === 'index' ? target.index : target.name]);
    if (!operator) return `$groovy.putAt(${place}, ${this.expression(value)})`;
    const update = `[old, $groovy.putAt(owner, key, ${updated('old')})][${givesOld ? 0 : 1}]`;
    return `((owner, key, old = $groovy.getAt(owner, key)) => ${update})(${place})`;
  }
}
