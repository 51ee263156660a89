import {
  type Expression,
  type ExpressionOf,
  positionOf,
  type Statement,
  type SwitchCase,
  type Variable,
} from './ast.js';
import { ExpressionParser } from './expression-parser.js';
import { KEYWORDS, refuse, type Token } from './token.js';

const UNSUPPORTED = ['try', 'throw', 'do', 'class', 'enum', 'interface', 'trait', 'import', 'synchronized'];

/** Parses a script that is one closure. @throws TextSyntaxError */
export function parseClosure(tokens: readonly Token[]): ExpressionOf<'closure'> {
  return new Parser(tokens).script();
}

/** The last layer: closures and statements. */
class Parser extends ExpressionParser {
  script(): ExpressionOf<'closure'> {
    const closure = this.closure();
    while (this.accept(';'));
    if (this.peek().kind !== 'end') this.unexpected('nothing after the closure');
    return closure;
  }

  protected closure(): ExpressionOf<'closure'> {
    const at = positionOf(this.expect('{'));
    const parameters = this.#hasParameters() ? this.separated('->', () => this.#parameter()) : undefined;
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
      const statement = this.#statement();
      statements.push(statement);
      const endsInBlock = ['if', 'loop', 'forIn', 'switch'].includes(statement.kind);
      if (!endsInBlock && !this.atStatementEnd())
        this.unexpected('an operator, a new line or ";" (a call needs its brackets)');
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

  #statement(): Statement {
    return this.nested((): Statement => {
      const at = positionOf(this.peek());
      const { text } = this.peek();
      if (UNSUPPORTED.some((word) => this.sees(word))) refuse(at, `"${text}"`);
      if (this.sees('@')) refuse(at, 'an annotation');
      if (this.peek().kind === 'name' && this.sees(':', 1))
        refuse(at, `the label "${text}:"`, 'write a map as [key: value]');
      if (this.accept('if')) return this.#if();
      if (this.accept('for')) return this.#for();
      if (this.accept('while')) return { ...at, kind: 'loop', test: this.#condition(), body: this.#body() };
      if (this.accept('switch'))
        return { ...at, kind: 'switch', subject: this.#condition(), cases: this.#cases() };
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

  /** `println x` is the one call that may go without brackets. */
  #command(): Expression {
    const target = this.expression();
    if (target.kind !== 'name' || target.name !== 'println' || this.atStatementEnd()) return target;
    return { ...positionOf(target), kind: 'call', target, args: [this.expression()] };
  }

  #declaration(): Statement | undefined {
    const at = positionOf(this.peek());
    if (this.sees('(', 1) && this.accept('def')) {
      this.next();
      const variables = this.separated(')', () => this.#parameter());
      this.expect('=');
      return { ...at, kind: 'unpack', variables, value: this.expression() };
    }
    const first = this.#tryDeclaredVariable();
    if (!first) return undefined;
    if (this.sees('(') && !this.peek().startsLine)
      refuse(first, 'a method definition', 'assign a closure to a variable');
    const initialised = (variable: Variable) => ({
      variable,
      value: this.accept('=') ? this.expression() : undefined,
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
    if (type && this.#seesName(0)) return this.#variable(type);
    this.index = afterModifiers;
    return afterModifiers > start ? this.#variable(undefined) : undefined;
  }

  #parameter(): Variable {
    return this.#tryDeclaredVariable() ?? this.#variable(undefined);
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
    if (!this.accept('{')) return [this.#statement()];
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
