import type { Position } from '../../base/errors.js';
import {
  type Expression,
  type ExpressionOf,
  type MapEntry,
  type Navigation,
  positionOf,
  type Statement,
} from './ast.js';
import { KEYWORDS, refuse, type Token } from './token.js';
import { TokenCursor } from './token-cursor.js';

const CONSTANTS = new Map([
  ['true', true],
  ['false', false],
  ['null', null],
]);
const PRIMITIVES = new Set(['boolean', 'byte', 'char', 'short', 'int', 'long', 'float', 'double']);
const MAX_TYPE_TOKENS = 60;

interface Elements {
  items: Expression[];
  entries: MapEntry[];
}

/** Named arguments make a map that comes first. */
const asArguments = (at: Position, { items, entries }: Elements): Expression[] =>
  entries.length > 0 ? [{ ...at, kind: 'map', entries }, ...items] : items;

const constant = (at: Token, value: string | boolean | null): Expression => ({
  ...positionOf(at),
  kind: 'constant',
  value,
});

/** A string names a method too, as in `'soap:Body' { … }`. */
const isCallable = (node: Expression): boolean =>
  node.kind === 'name' ||
  node.kind === 'template' ||
  (node.kind === 'constant' && typeof node.value === 'string');

/** The first of the parser's three layers: literals, names, and the calls and navigation that follow them. */
export abstract class OperandParser extends TokenCursor {
  protected abstract expression(): Expression;
  protected abstract closure(): ExpressionOf<'closure'>;
  protected abstract statements(): Statement[];

  protected operand(): Expression {
    let target = this.#primary();
    for (;;) {
      const at = positionOf(this.peek());
      if (this.sees('.&') || this.sees('::')) refuse(at, 'a method pointer', 'use a closure');
      if (['.', '?.', '*.', '.@'].some((symbol) => this.sees(symbol))) target = this.#member(target);
      else if (this.peek().startsLine) return target;
      else if (this.sees('(') || (isCallable(target) && this.sees('{'))) {
        target = { ...positionOf(target), kind: 'call', target, args: this.#arguments() };
      } else if (this.accept('[')) {
        target = { ...at, kind: 'index', target, index: this.expression() };
        if (this.sees(',')) refuse(this.peek(), 'an index of several values', 'use a range');
        this.expect(']');
      } else return target;
    }
  }

  /** Reads the arguments of a call without brackets, if any follow: `sleep 100`, or `a b c d` for `a(b).c(d)`. */
  protected withoutBrackets(start: Expression): Expression {
    if (!(isCallable(start) || start.kind === 'property') || !this.#seesArgument()) return start;
    let args = this.#bareArguments();
    let call: Expression =
      start.kind === 'property'
        ? { ...start, kind: 'method', args }
        : { ...positionOf(start), kind: 'call', target: start, args };
    while (this.peek().kind === 'name' && this.#seesArgument()) {
      const name = constant(this.peek(), this.next().text);
      const member: ExpressionOf<'property'> = {
        ...positionOf(name),
        kind: 'property',
        target: call,
        navigation: '.',
        name,
      };
      if (this.atStatementEnd()) return member;
      args = this.sees('(') || this.sees('{') ? this.#arguments() : this.#bareArguments();
      call = { ...member, kind: 'method', args };
    }
    return call;
  }

  #seesArgument(): boolean {
    const { kind, text } = this.peek();
    if (this.atStatementEnd()) return false;
    if (kind === 'symbol') return text === '!' || text === '~';
    return (
      kind !== 'name' || !KEYWORDS.has(text) || CONSTANTS.has(text) || text === 'new' || this.sees(':', 1)
    );
  }

  #bareArguments(): Expression[] {
    const at = positionOf(this.peek());
    const elements: Elements = { items: [], entries: [] };
    do this.#element(elements);
    while (this.accept(','));
    return asArguments(at, elements);
  }

  /** Reads `int` or `java.util.List<String>` if it comes next, and gives it without its type arguments. */
  protected tryType(): string | undefined {
    let length = 1;
    let type = this.peek().text;
    if (this.peek().kind !== 'name' || (KEYWORDS.has(type) && !PRIMITIVES.has(type))) return undefined;
    for (; this.sees('.', length) && this.peek(length + 1).kind === 'name'; length += 2) {
      type += `.${this.peek(length + 1).text}`;
    }
    if (!PRIMITIVES.has(type) && !/(?:^|\.)[A-Z][^.]*$/.test(type)) return undefined;
    this.index += length;
    this.index += this.#typeArgumentsLength();
    for (; this.sees('[') && this.sees(']', 1); this.index += 2) type += '[]';
    return type;
  }

  #typeArgumentsLength(): number {
    for (let length = 0, open = 0; length < MAX_TYPE_TOKENS; length++) {
      if (this.sees('<', length)) open++;
      else if (open === 0) break;
      else if (this.sees('>', length) && --open === 0) return length + 1;
      else if (this.peek(length).kind !== 'name' && !/^[>,.?[\]]$/.test(this.peek(length).text)) break;
    }
    return 0;
  }

  #member(target: Expression): Expression {
    const symbol = this.next().text;
    const navigation = symbol.replace('@', '') as Navigation;
    const prefix = symbol === '.@' || this.accept('@') ? '@' : '';
    const token = this.peek();
    const at = positionOf(token);
    let name: Expression;
    if (token.kind === 'name' || token.kind === 'string') name = constant(token, prefix + this.next().text);
    else if (token.kind !== 'template' && !this.sees('(')) this.unexpected(`a name after "${symbol}"`);
    else name = { ...at, kind: 'template', parts: [prefix, this.#primary()] };
    if (!this.sees('{') && (!this.sees('(') || this.peek().startsLine)) {
      return { ...at, kind: 'property', target, navigation, name };
    }
    return { ...at, kind: 'method', target, navigation, name, args: this.#arguments() };
  }

  /** Closures may follow the brackets. */
  #arguments(): Expression[] {
    const at = positionOf(this.peek());
    const args = this.accept('(') ? asArguments(at, this.#elements(')')) : [];
    while (this.sees('{')) args.push(this.closure());
    return args;
  }

  #elements(close: string): Elements {
    const elements: Elements = { items: [], entries: [] };
    this.separated(close, () => this.#element(elements));
    return elements;
  }

  #element({ items, entries }: Elements): void {
    if (this.accept('*')) {
      if (!this.accept(':')) refuse(this.peek(-1), 'spreading a list', 'join lists with +');
      entries.push({ value: this.expression() });
      return;
    }
    const isBareKey = this.peek().kind === 'name' && this.sees(':', 1);
    const key = isBareKey ? constant(this.peek(), this.next().text) : this.expression();
    if (this.accept(':')) entries.push({ key, value: this.expression() });
    else items.push(key);
  }

  #primary(): Expression {
    const token = this.peek();
    const at = positionOf(token);
    if (this.sees('{')) return this.closure();
    if (this.accept('[')) return this.#collection(token);
    if (this.accept('(')) {
      const inner = this.expression();
      this.expect(')');
      return inner;
    }
    if (this.accept('new')) {
      const type = this.tryType() ?? this.unexpected('a class name');
      if (!this.sees('(')) refuse(at, `new ${type} without (…)`, 'use a list in place of an array');
      return { ...at, kind: 'new', type, args: this.#arguments() };
    }
    if (token.kind === 'symbol' || token.kind === 'end') this.unexpected('a value');
    this.next();
    if (token.kind === 'number') return { ...at, kind: 'number', text: token.text };
    if (token.kind === 'string') return constant(token, token.text);
    if (token.parts) {
      const parts = token.parts.map((part) => (typeof part === 'string' ? part : this.#interpolation(part)));
      return { ...at, kind: 'template', parts };
    }
    const value = CONSTANTS.get(token.text);
    if (value !== undefined) return constant(token, value);
    if (KEYWORDS.has(token.text))
      refuse(at, `"${token.text}" in this place`, 'remove it, or quote it if it is a name');
    return { ...at, kind: 'name', name: token.text };
  }

  #collection(open: Token): Expression {
    const isEmptyMap = this.accept(':');
    if (isEmptyMap && !this.sees(']')) this.unexpected('"]"');
    const { items, entries } = this.#elements(']');
    if (!isEmptyMap && entries.length === 0) return { ...positionOf(open), kind: 'list', items };
    if (items[0]) refuse(items[0], 'a map item without a key', 'write key: value');
    return { ...positionOf(open), kind: 'map', entries };
  }

  /** `${…}` may hold statements, and then runs as a closure. */
  #interpolation(tokens: Token[]): Expression {
    const outer = { tokens: this.tokens, index: this.index };
    [this.tokens, this.index] = [tokens, 0];
    const at = positionOf(this.peek());
    if (this.sees('->')) refuse(at, 'a lazy ${-> …}', 'remove the arrow');
    const body = this.statements();
    if (this.peek().kind !== 'end') this.unexpected('the end of ${…}');
    [this.tokens, this.index] = [outer.tokens, outer.index];
    if (body.length === 1 && body[0]?.kind === 'expression') return body[0].expression;
    return { ...at, kind: 'call', target: { ...at, kind: 'closure', parameters: [], body }, args: [] };
  }
}
