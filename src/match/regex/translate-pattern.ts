// This folder's translator also runs inside the isolate, for Groovy, so it uses no Node API.
import { readAnchorOrDot } from './anchors.js';
import { type CharacterSet, setForJavaScript, setForRe2 } from './character-set.js';
import { type Brackets, type Dialect, PatternReader, UnclosedClass } from './pattern-reader.js';

export interface Translation {
  /** For JavaScript's engine, with `flags`. Every group in it has a name, and those that we made up start with `$`. */
  readonly javaScript: string;
  readonly flags: string;
  /** The names of the pattern's own groups, in their order. */
  readonly groups: readonly string[];
  /** Absent for lookaround, backreferences and the like. */
  readonly re2?: (() => string) | undefined;
}

/** The text for RE2 is put off, since writing out a set can take some milliseconds. */
type Piece = Pick<Translation, 'javaScript' | 're2'>;

const MOST_RE2_REPEATS = 1000;
const DEEPEST = 500;
const QUANTIFIER = /[*+?]|\{(\d+)(?:,(\d*))?\}/y;

/**
 * Translates a regular expression in the spelling of Java, Go or JavaScript, under these inline flags.
 * @throws SyntaxError for one that is invalid, or that neither engine can run with its meaning kept.
 */
export function translatePattern(source: string, dialect: Dialect, flags = ''): Translation {
  const readings: Brackets[] = dialect === 'java' ? ['nested'] : ['nested', 'plain', 'javascript'];
  let failure: unknown;
  for (const brackets of readings) {
    const reader = new PatternReader(source, dialect, brackets);
    reader.flags = flags;
    try {
      // Go's (?U) swaps greedy and lazy. Java's is meant where there is a class that it widens.
      return new Translator(reader, dialect !== 'java' && !/\\[bdpsw]/i.test(source)).translate();
    } catch (error) {
      // A reading that runs past the end of a class can fail in any way.
      if (failure === undefined || failure instanceof UnclosedClass) failure = error;
      if (brackets === 'plain' && !(error instanceof UnclosedClass)) break;
    }
  }
  throw failure;
}

class Translator {
  readonly #groups: string[] = [];
  /** The groups that have matched for certain at this point. */
  #matched: string[] = [];
  #atomicGroups = 0;
  #looksBehind = false;
  #depth = 0;
  #refersInAnyCase = false;

  constructor(
    private readonly reader: PatternReader,
    private readonly hasUngreedyFlag: boolean,
  ) {}

  translate(): Translation {
    const whole = this.#alternatives();
    if (this.reader.sees(/\)/y)) throw new SyntaxError('unexpected )');
    if (this.#refersInAnyCase && this.reader.hasExactCase)
      throw new SyntaxError(
        'a backreference can ignore case only if the whole pattern does; begin with (?iu)',
      );
    return { ...whole, flags: this.#refersInAnyCase ? 'iu' : 'u', groups: this.#groups };
  }

  #alternatives(): Piece {
    const before = this.#matched;
    const branches: Piece[] = [];
    do {
      this.#matched = before;
      const terms: Piece[] = [];
      while (!this.reader.sees(/[|)]|$/y))
        if (!this.#takeFlags(/\(\?([a-zA-Z-]+)\)/y)) terms.push(this.#term());
      branches.push(joined(terms, ''));
    } while (this.reader.take(/\|/y));
    if (branches.length > 1) this.#matched = before;
    return joined(branches, '|');
  }

  #takeFlags(form: RegExp): boolean {
    const [all, letters] = this.reader.take(form) ?? [];
    if (letters === undefined) return false;
    const [, on, off = ''] = /^([idmsuxU]*)(?:-([idmsuxU]*))?$/.exec(letters) ?? [];
    if (on === undefined) throw new SyntaxError(`${all} has a flag that is unknown or not supported`);
    this.reader.flags = [...new Set(this.reader.flags + on)].filter((flag) => !off.includes(flag)).join('');
    return true;
  }

  #term(): Piece {
    const { reader } = this;
    const before = this.#matched;
    const [stray] = reader.sees(QUANTIFIER) ?? [];
    // Java lets a count repeat nothing.
    if (stray && !(reader.dialect === 'java' && stray.startsWith('{')))
      throw new SyntaxError(`${stray} has nothing to repeat`);
    const atom = stray ? joined([], '') : this.#atom();
    const [quantifier, least, most] = reader.take(QUANTIFIER) ?? [];
    if (quantifier === undefined) return atom;
    if (most && Number(most) < Number(least)) throw new SyntaxError(`the count ${quantifier} runs backwards`);
    if (/^[*?]/.test(quantifier) || Number(least) === 0) this.#matched = before;
    const [mode] = reader.take(/[?+]/y) ?? [];
    const isLazy = (mode === '?') !== (this.hasUngreedyFlag && reader.has('U'));
    const repeated = enclosed('(?:', atom, `)${quantifier.replace(/\b0+(?=\d)/g, '')}${isLazy ? '?' : ''}`);
    if (mode === '+') return this.#atomic(repeated);
    return Number(most || least) > MOST_RE2_REPEATS ? { javaScript: repeated.javaScript } : repeated;
  }

  #atom(): Piece {
    const { reader } = this;
    const special = readAnchorOrDot(reader);
    if (special) {
      const { javaScript, re2 } = special;
      return { javaScript, re2: re2 === undefined ? undefined : () => re2 };
    }
    const referred = this.#takeReference();
    if (referred !== undefined) return this.#reference(referred);
    if (reader.sees(/\(/y)) return this.#group();
    if (reader.dialect === 'java' && reader.sees(/\{/y))
      throw new SyntaxError('{ starts no count; write \\{');
    const set: CharacterSet = reader.set();
    return { javaScript: setForJavaScript(set), re2: () => setForRe2(set) };
  }

  #group(): Piece {
    const { reader } = this;
    if (++this.#depth > DEEPEST) throw new SyntaxError('its groups are nested too deeply');
    const [{ flags }, looksBehind, before] = [reader, this.#looksBehind, this.#matched];
    const [opening = '(?:', given] = this.#takeFlags(/\(\?([a-zA-Z-]*):/y)
      ? []
      : (reader.take(/\((?:\?(?:<?[=!]|>|P?<([\p{L}\w][\p{L}\w$]*)>))?/uy) ?? []);
    if (opening === '(' && reader.sees(/\?/y))
      throw new SyntaxError('(? starts no kind of group that is supported');
    const name = given ?? (opening === '(' ? `$${this.#groups.length + 1}` : undefined);
    if (name !== undefined) {
      if (this.#groups.includes(name)) throw new SyntaxError(`two groups are named ${name}`);
      this.#groups.push(name);
    } else if (/[=!]/.test(opening)) this.#looksBehind = opening.includes('<');
    const inner = this.#alternatives();
    if (!reader.take(/\)/y)) throw new SyntaxError('missing closing )');
    reader.flags = flags;
    this.#looksBehind = looksBehind;
    this.#depth--;
    if (opening.endsWith('!')) this.#matched = before;
    if (name !== undefined) {
      this.#matched = [...this.#matched, name];
      return {
        ...enclosed(given ? `(?P<${name}>` : '(', inner, ')'),
        javaScript: `(?<${name}>${inner.javaScript})`,
      };
    }
    if (opening === '(?>') return this.#atomic(inner);
    return opening === '(?:'
      ? enclosed(opening, inner, ')')
      : { javaScript: `${opening}${inner.javaScript})` };
  }

  /** A lookahead never gives back what it took. */
  #atomic({ javaScript }: Piece): Piece {
    if (this.#looksBehind)
      throw new SyntaxError('a lookbehind cannot hold a possessive quantifier or an atomic group');
    const name = `$atomic${this.#atomicGroups++}`;
    return { javaScript: `(?:(?=(?<${name}>${javaScript}))\\k<${name}>)` };
  }

  /** The name or number in a backreference, which takes as many digits as still name a group. */
  #takeReference(): string | undefined {
    const { reader } = this;
    const [, angled, python] = reader.take(/\\k<([^>]+)>|\(\?P=(\w+)\)/y) ?? [];
    if (angled ?? python) return angled ?? python;
    let [, digits] = reader.sees(/\\([1-9]\d*)/y) ?? [];
    if (digits === undefined) return undefined;
    const isOctal =
      reader.dialect !== 'java' && /^[1-7][0-7]/.test(digits) && Number(digits) > this.#groups.length;
    if (isOctal && this.#groups.length < Number(digits[0])) return undefined;
    while (digits.length > 1 && Number(digits) > this.#groups.length) digits = digits.slice(0, -1);
    reader.take(new RegExp(`\\\\${digits}`, 'y'));
    return this.#groups[Number(digits) - 1] ?? digits;
  }

  #reference(name: string): Piece {
    const shown = name.replace(/^\$/, '');
    if (!this.#groups.includes(name))
      throw new SyntaxError(`no group ${shown} comes before its backreference`);
    // Java fails there, and JavaScript goes on.
    if (this.reader.dialect === 'java' && !this.#matched.includes(name))
      throw new SyntaxError(
        `a backreference to group ${shown}, which may not have matched, is not supported`,
      );
    if (this.reader.has('i')) this.#refersInAnyCase = true;
    else this.reader.hasExactCase = true;
    return { javaScript: `\\k<${name}>` };
  }
}

function joined(pieces: readonly Piece[], separator: string): Piece {
  return {
    javaScript: pieces.map((piece) => piece.javaScript).join(separator),
    re2: pieces.every((piece) => piece.re2)
      ? () => pieces.map((piece) => piece.re2?.()).join(separator)
      : undefined,
  };
}

function enclosed(opening: string, { javaScript, re2 }: Piece, closing: string): Piece {
  return { javaScript: opening + javaScript + closing, re2: re2 && (() => opening + re2() + closing) };
}
