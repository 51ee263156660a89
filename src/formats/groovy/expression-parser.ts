import { type Expression, positionOf } from './ast.js';
import { OperandParser } from './operand-parser.js';
import { refuse, type Token } from './token.js';

/** From the loosest to the tightest. */
const LEVELS = [
  '||',
  '&&',
  '|',
  '^',
  '&',
  '== != <=> =~ ==~ === !==',
  '< <= > >= in !in as instanceof !instanceof',
  '<< .. ..<',
  '+ -',
  '* / %',
  '**',
].map((level) => level.split(' '));
const POWER_LEVEL = LEVELS.length - 1;
const ASSIGNMENTS = ['=', '+=', '-=', '*=', '/=', '%=', '**=', '<<=', '&=', '|=', '^=', '?='];

const step = (token: Token, target: Expression, givesOld: boolean): Expression => ({
  ...positionOf(token),
  kind: 'assign',
  target,
  operator: token.text,
  value: { ...positionOf(token), kind: 'number', text: '1' },
  givesOld,
});

/** The second layer: operators. */
export abstract class ExpressionParser extends OperandParser {
  protected expression(): Expression {
    return this.nested((): Expression => {
      const left = this.#binary(0);
      const token = this.peek();
      const at = positionOf(token);
      if (this.accept('?:')) return { ...at, kind: 'binary', operator: '?:', left, right: this.expression() };
      if (this.accept('?')) {
        const whenTrue = this.expression();
        this.expect(':');
        return { ...at, kind: 'conditional', test: left, whenTrue, whenFalse: this.expression() };
      }
      if (this.sees('->')) refuse(at, 'an arrow in this place', 'write a closure as { x -> … }');
      if (!ASSIGNMENTS.some((symbol) => this.accept(symbol))) return left;
      const operator = token.text === '?=' ? '?:' : token.text.slice(0, -1) || undefined;
      return { ...at, kind: 'assign', target: left, operator, value: this.expression() };
    });
  }

  #binary(lowest: number): Expression {
    let left = this.#unary();
    for (;;) {
      const { text: operator, startsLine } = this.peek();
      const at = positionOf(this.peek());
      const level = this.sees(operator) ? LEVELS.findIndex((symbols) => symbols.includes(operator)) : -1;
      // A sign at the start of a line begins a new statement.
      if (level < lowest || (startsLine && (operator === '+' || operator === '-'))) return left;
      this.next();
      if (operator === '>' && this.sees('>')) refuse(at, 'the operator >>', 'use intdiv');
      if (operator === 'as' || operator.endsWith('instanceof')) {
        const type = this.tryType() ?? this.unexpected('a type');
        left = {
          ...at,
          kind: 'typed',
          operator: operator === 'as' ? 'coerce' : 'isInstance',
          operand: left,
          type,
        };
        if (operator.startsWith('!')) left = { ...at, kind: 'unary', operator: '!', operand: left };
      } else left = { ...at, kind: 'binary', operator, left, right: this.#binary(level + 1) };
    }
  }

  #unary(): Expression {
    const token = this.peek();
    const at = positionOf(token);
    const inner = (): Expression => this.nested(() => this.#unary());
    if (this.accept('++') || this.accept('--')) return step(token, inner(), false);
    if (this.accept('!') || this.accept('~'))
      return { ...at, kind: 'unary', operator: token.text, operand: inner() };
    if (this.accept('-') || this.accept('+')) {
      return {
        ...at,
        kind: 'unary',
        operator: token.text,
        operand: this.nested(() => this.#binary(POWER_LEVEL)),
      };
    }
    const type = this.#tryCast();
    if (type) return { ...at, kind: 'typed', operator: 'cast', operand: inner(), type };
    const operand = this.operand();
    const steps = (this.sees('++') || this.sees('--')) && !this.peek().startsLine;
    return steps ? step(this.next(), operand, true) : operand;
  }

  #tryCast(): string | undefined {
    const start = this.index;
    const type = this.accept('(') ? this.tryType() : undefined;
    if (type && this.accept(')') && !this.atStatementEnd()) {
      const isOperator =
        this.peek().kind === 'symbol' || ['in', 'as', 'instanceof'].some((word) => this.sees(word));
      const isPrimitive = /^[a-z]+$/.test(type);
      if (isPrimitive || !isOperator || this.sees('(') || this.sees('[')) return type;
    }
    this.index = start;
    return undefined;
  }
}
