import {
  type Catch,
  type Expression,
  type ExpressionOf,
  positionOf,
  type Statement,
  type SwitchCase,
  type Variable,
} from './ast.js';
import { ExpressionParser } from './expression-parser.js';
import { KEYWORDS, refuse, type Token } from './token.js';

const AFTER_VARIABLE = ['=', ',', ';', ':', '->', '(', ')', '}'];

/** Statements that we refuse, and what to write in their place. */
const UNSUPPORTED: Record<string, string> = {
  do: 'use while',
  class: 'use maps and closures',
  enum: 'use strings',
  interface: 'use maps and closures',
  trait: 'use maps and closures',
  import: "write the full name of the class, or put it in the mock's imports",
  synchronized: 'remove it, since calls share no variables',
};

/** Parses a script that is one closure. @throws TextSyntaxError */
export function parseClosure(tokens: readonly Token[]): ExpressionOf<'closure'> {
  return new Parser(tokens).script();
}

/** The last layer: closures and statements. */
export class Parser extends ExpressionParser {
  script(): ExpressionOf<'closure'> {
    const closure = this.closure();
    while (this.accept(';'));
    if (this.peek().kind !== 'end') this.unexpected('nothing after the closure');
    return closure;
  }

  protected closure(): ExpressionOf<'closure'> {
    const at = positionOf(this.expect('{'));
    const parameters = this.#hasParameters() ? this.separated('->', () => this.parameter()) : undefined;
    const body = this.statements();
    this.expect('}');
    return { ...at, kind: 'closure', parameters, body };
  }

  protected statements(): Statement[] {
    const statements: Statement[] = [];
    for (;;) {
      while (this.accept(';'));
      if (this.peek().kind === 'end' || ['}', 'case', 'default'].some((word) => this.sees(word)))
        return statements;
      const statement = this.statement();
      statements.push(statement);
      const endsInBlock = ['if', 'loop', 'forIn', 'switch', 'try'].includes(statement.kind);
      if (!endsInBlock && !this.atStatementEnd()) this.unexpected('an operator, a new line or ";"');
    }
  }

  #hasParameters(): boolean {
    let ahead = 0;
    while (
      this.peek(ahead).kind === 'name' ||
      [',', '.', '<', '>', '?', '[', ']'].some((symbol) => this.sees(symbol, ahead))
    )
      ahead++;
    return this.sees('->', ahead);
  }

  protected statement(): Statement {
    return this.nested((): Statement => {
      const at = positionOf(this.peek());
      const { text } = this.peek();
      if (Object.hasOwn(UNSUPPORTED, text) && this.sees(text)) refuse(at, `"${text}"`, UNSUPPORTED[text]);
      if (this.sees('@')) refuse(at, 'an annotation', 'remove it');
      if (this.peek().kind === 'name' && this.sees(':', 1))
        refuse(at, `the label "${text}:"`, 'write a map as [key: value]');
      if (this.accept('if')) return this.#if();
      if (this.accept('for')) return this.#for();
      if (this.accept('while')) return { ...at, kind: 'loop', test: this.#condition(), body: this.#body() };
      if (this.accept('switch'))
        return { ...at, kind: 'switch', subject: this.#condition(), cases: this.#cases() };
      if (this.sees('try')) return this.#try();
      if (this.accept('throw')) return { ...at, kind: 'throw', value: this.expression() };
      if (this.accept('break')) return { ...at, kind: 'break' };
      if (this.accept('continue')) return { ...at, kind: 'continue' };
      if (this.accept('return')) {
        return {
          ...at,
          kind: 'return',
          value: this.atStatementEnd() || this.sees('else') ? undefined : this.expression(),
        };
      }
      if (this.accept('assert')) {
        const test = this.expression();
        return {
          ...at,
          kind: 'assert',
          test,
          message: this.accept(':') || this.accept(',') ? this.expression() : undefined,
        };
      }
      return this.#declaration() ?? { ...at, kind: 'expression', expression: this.#command() };
    });
  }

  /** A call may go without brackets as a statement, and as the value of an assignment. */
  #command(): Expression {
    const node = this.expression();
    if (node.kind !== 'assign' || node.operator) return this.withoutBrackets(node);
    return { ...node, value: this.withoutBrackets(node.value) };
  }

  #declaration(): Statement | undefined {
    const at = positionOf(this.peek());
    if (this.sees('(', 1) && this.accept('def')) {
      this.next();
      const variables = this.separated(')', () => this.parameter());
      this.expect('=');
      return { ...at, kind: 'unpack', variables, value: this.expression() };
    }
    const first = this.#tryDeclaredVariable();
    if (!first) return undefined;
    if (this.sees('(') && !this.peek().startsLine)
      refuse(first, 'a method definition', 'assign a closure to a variable');
    const initialised = (variable: Variable) => ({
      variable,
      value: this.accept('=') ? this.withoutBrackets(this.expression()) : undefined,
    });
    const variables = [initialised(first)];
    while (this.accept(',')) variables.push(initialised(this.#variable(first.type)));
    return { ...at, kind: 'declare', variables };
  }

  /** A name after `def`, `final`, `var` or a type. */
  #tryDeclaredVariable(): Variable | undefined {
    const start = this.index;
    while (this.accept('def') || this.accept('final') || (this.#seesName(1) && this.accept('var')));
    const afterModifiers = this.index;
    const type = this.tryType();
    if (type && this.#seesName(0) && !this.#seesOperator(1)) return this.#variable(type);
    this.index = afterModifiers;
    return afterModifiers > start ? this.#variable(undefined) : undefined;
  }

  protected parameter(): Variable {
    return this.#tryDeclaredVariable() ?? this.#variable(undefined);
  }

  /** `Id req.xml.id` is a call, though it begins as a declaration does. */
  #seesOperator(ahead: number): boolean {
    const { kind, text, startsLine } = this.peek(ahead);
    return kind === 'symbol' && !startsLine && !AFTER_VARIABLE.includes(text);
  }

  #seesName(ahead: number): boolean {
    const { kind, text, startsLine } = this.peek(ahead);
    return kind === 'name' && !startsLine && !KEYWORDS.has(text);
  }

  #variable(type: string | undefined): Variable {
    if (this.peek().kind !== 'name' || KEYWORDS.has(this.peek().text))
      this.unexpected('the name of a variable');
    return { ...positionOf(this.peek()), name: this.next().text, type };
  }

  #condition(): Expression {
    this.expect('(');
    const test = this.expression();
    this.expect(')');
    return test;
  }

  #body(): Statement[] {
    return this.sees('{') ? this.block() : [this.statement()];
  }

  protected block(): Statement[] {
    this.expect('{');
    const body = this.statements();
    this.expect('}');
    return body;
  }

  #if(): Statement {
    const at = positionOf(this.peek());
    const test = this.#condition();
    const whenTrue = this.#body();
    if (this.sees('else', 1)) this.accept(';');
    return { ...at, kind: 'if', test, whenTrue, whenFalse: this.accept('else') ? this.#body() : [] };
  }

  #try(): Statement {
    const at = positionOf(this.next());
    if (this.sees('(')) refuse(at, 'try with resources', 'declare the variable before the try');
    const body = this.block();
    const catches: Catch[] = [];
    while (this.accept('catch')) catches.push(this.#catch());
    if (catches.length === 0 && !this.sees('finally')) this.unexpected('"catch" or "finally"');
    return { ...at, kind: 'try', body, catches, always: this.accept('finally') ? this.block() : [] };
  }

  #catch(): Catch {
    this.expect('(');
    while (this.accept('final') || this.accept('def'));
    const types: string[] = [];
    if (!this.sees(')', 1)) {
      do types.push(this.tryType() ?? this.unexpected('the class of an exception'));
      while (this.accept('|'));
    }
    const variable = this.#variable(undefined);
    this.expect(')');
    return { types: types.length > 0 ? types : ['Exception'], variable, body: this.block() };
  }

  #for(): Statement {
    const at = positionOf(this.expect('('));
    const first = this.index;
    const variable =
      this.#tryDeclaredVariable() ?? (this.#seesName(0) ? this.#variable(undefined) : undefined);
    if (variable && (this.accept('in') || this.accept(':'))) {
      const source = this.expression();
      this.expect(')');
      return { ...at, kind: 'forIn', variable, source, body: this.#body() };
    }
    this.index = first;
    const clause = <T>(end: string, parse: () => T): T | undefined => {
      const result = this.sees(end) ? undefined : parse();
      this.expect(end);
      return result;
    };
    const start = clause(
      ';',
      (): Statement => this.#declaration() ?? { ...at, kind: 'expression', expression: this.expression() },
    );
    const test = clause(';', () => this.expression());
    const update = clause(')', () => this.expression());
    return { ...at, kind: 'loop', start, test, update, body: this.#body() };
  }

  #cases(): SwitchCase[] {
    const cases: SwitchCase[] = [];
    this.expect('{');
    while (!this.accept('}')) {
      if (cases.some(({ test }) => !test)) this.unexpected('"}" after the default case');
      if (!this.sees('default')) this.expect('case');
      const test = this.accept('default') ? undefined : this.expression();
      this.expect(':');
      cases.push({ test, body: this.statements() });
    }
    return cases;
  }
}
