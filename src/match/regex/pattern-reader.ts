import { type CharacterSet, escapeCode, inAnyCase, union } from './character-set.js';
import { namedSet, shorthandSet } from './named-sets.js';

/**
 * Settles the spellings that mean different things in Java, Go and JavaScript. `mixed` is that of a mock's own
 * conditions, and `schema` is the same but for JavaScript's `\s` and `\v`.
 */
export type Dialect = 'java' | 'mixed' | 'schema';

/** How brackets inside a class are read: `[a[b]]` nests, `[a[]` does not, and `[^]` is JavaScript's. */
export type Brackets = 'nested' | 'plain' | 'javascript';

export class UnclosedClass extends SyntaxError {}

const CONTROLS: Record<string, number> = { a: 7, e: 27, f: 12, n: 10, r: 13, t: 9, v: 11 };

/** Reads the characters, escapes and classes of a pattern. */
export class PatternReader {
  /** The inline flags in force, as Java's letters. */
  flags = '';
  /** Whether a letter was read whose case counts. */
  hasExactCase = false;
  #at = 0;
  readonly #source: string;

  constructor(
    source: string,
    readonly dialect: Dialect,
    readonly brackets: Brackets,
  ) {
    this.#source = source.replace(/\\Q([^]*?)(?:\\E|$)|\\[^]/g, (all, quoted?: string) =>
      quoted === undefined ? all : Array.from(quoted, (each) => `\\x{${codeOf(each).toString(16)}}`).join(''),
    );
  }

  has(flag: string): boolean {
    return this.flags.includes(flag);
  }

  /** Moves past `form`, which must be sticky, if that comes next. */
  take(form: RegExp): RegExpExecArray | null {
    const found = this.sees(form);
    if (found) this.#at += found[0].length;
    return found;
  }

  sees(form: RegExp): RegExpExecArray | null {
    if (this.has('x')) this.#at += this.#exec(/(?:[ \t-\r]|#.*)*/y)?.[0].length ?? 0;
    return this.#exec(form);
  }

  /** Whatever takes exactly one character. */
  set(): CharacterSet {
    if (this.take(/\[/y)) return this.#class();
    return this.#namedSet() ?? this.#withCases(escapeCode(this.#character()));
  }

  #exec(form: RegExp): RegExpExecArray | null {
    form.lastIndex = this.#at;
    return form.exec(this.#source);
  }

  #class(): CharacterSet {
    const negated = this.#exec(/\^/y) && this.take(/\^/y);
    const set = this.#classContent();
    this.take(/\]/y);
    return negated ? { not: set } : set;
  }

  /** Reads up to the closing bracket, which is a member where it comes first. */
  #classContent(): CharacterSet {
    let items: CharacterSet[] = [];
    while (!((items.length > 0 || this.brackets === 'javascript') && this.sees(/\]/y))) {
      if (this.sees(/$/y)) throw new UnclosedClass('missing closing ]');
      if (this.brackets === 'nested' && items.length > 0 && this.take(/&&(?![\]&])/y))
        items = [{ allOf: [union(items), this.#rightOperand()] }];
      else if (this.dialect === 'java' && this.sees(/&&/y))
        throw new SyntaxError('&& needs a set on each side');
      else items.push(this.#classItem());
    }
    return union(items);
  }

  /** As in Java: the classes that follow `&&`, and from the first other member on, all the rest. */
  #rightOperand(): CharacterSet {
    const sets: CharacterSet[] = [];
    while (this.sees(/\[/y)) sets.push(this.#classItem());
    if (!this.sees(/[\]&]/y)) sets.push(this.#classContent());
    return union(sets);
  }

  #classItem(): CharacterSet {
    const [, negated, posix] = (this.dialect !== 'java' && this.take(/\[:(\^?)(\w+):\]/y)) || [];
    if (posix) return this.#property(posix, Boolean(negated));
    if (this.brackets === 'nested' && this.take(/\[/y)) return this.#class();
    const named = this.sees(/\\v-[^\]]/y) ? undefined : this.#namedSet();
    if (named) return named;
    const from = this.dialect !== 'java' && this.take(/\\b/y) ? 8 : this.#character();
    const isRange =
      !(this.brackets === 'nested' && this.sees(/-\[/y)) &&
      !(this.dialect !== 'java' && this.sees(/-\\[dswp]/iy)) &&
      this.take(/-(?=[^\]])/y);
    if (!isRange) return this.#withCases(escapeCode(from));
    const to = this.#character();
    if (to < from) throw new SyntaxError(`the range ${String.fromCodePoint(from, 45, to)} runs backwards`);
    return this.#withCases(`${escapeCode(from)}-${escapeCode(to)}`);
  }

  #namedSet(): CharacterSet | undefined {
    const [, sign, caret, braced, single] = this.take(/\\([pP])(?:\{(\^?)([^}]*)\}|(\w))/y) ?? [];
    if (sign) return this.#property(braced ?? single ?? '', (sign === 'P') !== Boolean(caret));
    const [, letter] = this.take(this.dialect === 'schema' ? /\\([dhsw])/iy : /\\([dhsvw])/iy) ?? [];
    if (!letter) return undefined;
    const lower = letter.toLowerCase();
    const set =
      this.dialect === 'schema' && lower === 's' ? { members: '\\s' } : shorthandSet(lower, this.has('U'));
    return set && letter !== lower ? { not: set } : set;
  }

  #property(name: string, negated: boolean): CharacterSet {
    const set = namedSet(name, this.has('U'), this.has('i'));
    if (!set) throw new SyntaxError(`the character property ${name} is unknown or not supported`);
    this.hasExactCase ||= !this.has('i');
    return negated ? { not: set } : set;
  }

  #withCases(members: string): CharacterSet {
    const unicode = this.dialect !== 'java' || this.has('u') || this.has('U');
    if (this.has('i') && unicode) return { members: inAnyCase(members, true) };
    const isExact = this.has('i') ? /\\u\{(?:[c-f]\w|\w{3})/ : /^(?!\\u\{[0-7]?\w\}$|[\d_](?:-\d)?$)/;
    this.hasExactCase ||= isExact.test(members);
    return { members: this.has('i') ? inAnyCase(members, false) : members };
  }

  #character(): number {
    const [, high, low] = this.take(/\\u([dD][89abAB][\da-fA-F]{2})\\u([dD][c-fC-F][\da-fA-F]{2})/y) ?? [];
    if (high && low) return codeOf(String.fromCharCode(parseInt(high, 16), parseInt(low, 16)));
    const [hex] = this.take(/\\(?:[xu]\{[\da-fA-F]+\}|x[\da-fA-F]{2}|u[\da-fA-F]{4})/y) ?? [];
    if (hex) {
      const code = parseInt(hex.replace(/[\\xu{}]/g, ''), 16);
      if (code > 0x10ffff) throw new SyntaxError(`${hex} is beyond Unicode`);
      return code;
    }
    const [octal] =
      this.take(/\\0(?:[0-3][0-7]{2}|[0-7]{1,2})/y) ??
      (this.dialect === 'java' ? null : this.take(/\\(?:0|[1-7][0-7]{1,2})/y)) ??
      [];
    if (octal) return parseInt(octal.slice(1), 8);
    const [, control] = this.take(/\\c([ -~])/y) ?? [];
    if (control) return codeOf(this.dialect === 'java' ? control : control.toUpperCase()) ^ 64;
    const [all = '', backslash, character] = this.take(/(\\?)([^]?)/uy) ?? [];
    if (!character) throw new SyntaxError('it ends too early');
    if (!backslash || !/[A-Za-z\d]/.test(character)) return codeOf(character);
    const code = CONTROLS[character];
    if (code === undefined) throw new SyntaxError(`${all} is unknown or not supported there`);
    return code;
  }
}

const codeOf = (character: string): number => character.codePointAt(0) ?? 0;
