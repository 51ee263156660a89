/** A part of an XML Schema regular expression. A `character` holds a JavaScript class for the `v` flag. */
export type PatternNode =
  | { kind: 'character'; source: string; literal?: string }
  | { kind: 'branches'; branches: PatternNode[][] }
  | { kind: 'repeat'; node: PatternNode; min: number; max: number };

export interface Pattern {
  readonly tree: PatternNode;
  readonly regExp: RegExp;
}

const NAME_START = '\\p{L}_:';
const CLASS_ESCAPES: Record<string, string> = {
  d: '\\p{Nd}',
  s: ' \\t\\n\\r',
  w: '[^\\p{P}\\p{Z}\\p{C}]',
  i: NAME_START,
  c: `${NAME_START}\\p{Nd}\\p{M}.\\-\\xB7`,
};
const CONTROLS: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

/** JavaScript knows no Unicode blocks. Any other block is taken for the script of its name. */
const BLOCKS: Record<string, string> = {
  BasicLatin: '\\0-\\x7F',
  'Latin-1Supplement': '\\x80-\\xFF',
  'LatinExtended-A': '\\u0100-\\u017F',
  'LatinExtended-B': '\\u0180-\\u024F',
  LatinExtendedAdditional: '\\u1E00-\\u1EFF',
  Greek: '\\u0370-\\u03FF',
  Cyrillic: '\\u0400-\\u04FF',
  GeneralPunctuation: '\\u2000-\\u206F',
  CurrencySymbols: '\\u20A0-\\u20CF',
  CJKUnifiedIdeographs: '\\u4E00-\\u9FFF',
};

const MOST_CACHED = 5000;
const cache = new Map<string, Pattern | undefined>();

/**
 * XML Schema has its own dialect: it is always anchored, `^` and `$` are plain, and it has `\i`, `\c`, blocks
 * and class subtraction. Undefined for a pattern that cannot be read.
 */
export function compilePattern(source: string): Pattern | undefined {
  if (cache.size > MOST_CACHED) cache.clear();
  if (!cache.has(source)) cache.set(source, tryToCompile(source));
  return cache.get(source);
}

function tryToCompile(source: string): Pattern | undefined {
  try {
    const tree = new PatternReader(source).branches();
    return { tree, regExp: new RegExp(`^${toSource(tree)}$`, 'v') };
  } catch {
    return undefined;
  }
}

function toSource(node: PatternNode): string {
  if (node.kind === 'character') return node.source;
  if (node.kind === 'repeat')
    return `(?:${toSource(node.node)}){${node.min},${node.max === Infinity ? '' : node.max}}`;
  return `(?:${node.branches.map((branch) => branch.map(toSource).join('')).join('|')})`;
}

type Character = Extract<PatternNode, { kind: 'character' }>;

const plain = (literal: string): Character => ({
  kind: 'character',
  literal,
  source: `\\u{${literal.codePointAt(0)?.toString(16)}}`,
});

class PatternReader {
  constructor(private rest: string) {}

  branches(): PatternNode {
    const branches: PatternNode[][] = [];
    do {
      const branch: PatternNode[] = [];
      while (/^[^|)]/.test(this.rest)) branch.push(this.#repeated(this.#atom()));
      branches.push(branch);
    } while (this.#take(/^\|/));
    return { kind: 'branches', branches };
  }

  #atom(): PatternNode {
    if (this.#take(/^\((?:\?:)?/)) {
      const group = this.branches();
      this.#expect(/^\)/);
      return group;
    }
    if (this.#take(/^\[/)) return { kind: 'character', source: this.#characterClass() };
    return this.#take(/^\./) ? { kind: 'character', source: '[^\\n\\r]' } : this.#character();
  }

  #repeated(node: PatternNode): PatternNode {
    const [sign, min, comma, max] = this.#take(/^(?:[?*+]|\{(\d+)(,)?(\d+)?\})/) ?? [];
    if (sign === undefined) return node;
    if (min === undefined)
      return { kind: 'repeat', node, min: sign === '+' ? 1 : 0, max: sign === '?' ? 1 : Infinity };
    return { kind: 'repeat', node, min: Number(min), max: Number(comma ? (max ?? Infinity) : min) };
  }

  #characterClass(): string {
    let members = this.#take(/^\^/) ? '^' : '';
    while (!this.#take(/^\]/)) {
      if (this.#take(/^-\[/)) {
        const subtracted = this.#characterClass();
        this.#expect(/^\]/);
        return `[[${members}]--${subtracted}]`;
      }
      const first = this.#character();
      members += first.source;
      if (first.literal && this.#take(/^-(?![[\]])/)) members += `-${this.#character().source}`;
    }
    return `[${members}]`;
  }

  #character(): Character {
    const [, sign, property] = this.#take(/^\\([pP])\{([\w-]+)\}/) ?? [];
    if (property) {
      const block = property.startsWith('Is') ? property.slice(2) : undefined;
      const members = block ? (BLOCKS[block] ?? `\\p{Script=${block}}`) : `\\p{${property}}`;
      return { kind: 'character', source: `[${sign === 'P' ? '^' : ''}${members}]` };
    }
    const [, escaped, character = ''] = this.#expect(/^(\\)?([^])/u);
    const members = escaped && CLASS_ESCAPES[character.toLowerCase()];
    if (members) return { kind: 'character', source: `[${character < 'a' ? '^' : ''}${members}]` };
    return plain((escaped && CONTROLS[character]) || character);
  }

  #take(expected: RegExp): RegExpExecArray | null {
    const found = expected.exec(this.rest);
    if (found) this.rest = this.rest.slice(found[0].length);
    return found;
  }

  #expect(expected: RegExp): RegExpExecArray {
    const found = this.#take(expected);
    if (!found) throw new SyntaxError('the pattern ends too early');
    return found;
  }
}
