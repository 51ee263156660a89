import { UNICODE_BLOCKS } from './unicode-blocks.js';

/** A part of an XML Schema regular expression. A `character` holds a JavaScript class for the `v` flag. */
export type PatternNode =
  | { kind: 'character'; source: string; literal?: string }
  | { kind: 'branches'; branches: PatternNode[][] }
  | { kind: 'repeat'; node: PatternNode; min: number; max: number };

export interface Pattern {
  readonly tree: PatternNode;
  matches(text: string): boolean;
}

export const ANY_CHARACTER = '[^\\n\\r]';
/** The members of two classes: what may start an XML name, and what may follow. Both leave out the colon. */
export const NAME_START = '[\\p{L}--[\\xAA\\xB5\\xBA]]_\\u3007\\u3021-\\u3029';
export const NAME_REST = `${NAME_START}\\p{Nd}\\p{M}.\\-\\xB7`;

const CLASS_ESCAPES: Record<string, string> = {
  d: '\\p{Nd}',
  s: ' \\t\\n\\r',
  w: '[^\\p{P}\\p{Z}\\p{C}]',
  i: `${NAME_START}:`,
  c: `${NAME_REST}:`,
};
const CONTROLS: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

const MOST_CACHED = 5000;
const cache = new Map<string, Pattern | undefined>();

/**
 * XML Schema has its own dialect: it is always anchored, `^` and `$` are plain, and it has `\i`, `\c`, blocks
 * and class subtraction. Habits from other dialects are read too where their meaning is clear: `\/`, `(?:`,
 * `+?` and `\u00E9`. Undefined for a pattern that cannot be read.
 */
export function compilePattern(source: string): Pattern | undefined {
  if (cache.size > MOST_CACHED) cache.clear();
  if (!cache.has(source)) cache.set(source, tryToCompile(source));
  return cache.get(source);
}

function tryToCompile(source: string): Pattern | undefined {
  try {
    const tree = new PatternReader(source).whole();
    const step = stepOf(tree);
    return {
      tree,
      matches(text) {
        const characters = Array.from(text);
        return step(characters, [0]).includes(characters.length);
      },
    };
  } catch {
    return undefined;
  }
}

/** From the places where a part of a pattern may start, to those where it may end. */
type Step = (characters: readonly string[], starts: readonly number[]) => readonly number[];

/** Follows all ways at once, since a RegExp takes exponential time to refuse text by a pattern like `(\w+ ?)*`. */
function stepOf(node: PatternNode): Step {
  if (node.kind === 'character') {
    const form = new RegExp(node.source, 'v');
    return (characters, starts) => starts.filter((at) => form.test(characters[at] ?? '')).map((at) => at + 1);
  }
  if (node.kind === 'branches') {
    const branches = node.branches.map((branch) => branch.map(stepOf));
    return (characters, starts) => [
      ...new Set(branches.flatMap((steps) => steps.reduce((at, step) => step(characters, at), starts))),
    ];
  }
  const step = stepOf(node.node);
  return (characters, starts) => {
    let places = starts;
    // Further turns could match only empty text.
    const needed = Math.min(node.min, characters.length + 1);
    for (let turn = 0; turn < needed && places.length > 0; turn++) places = step(characters, places);
    const ends = new Set(places);
    for (let turn = node.min; turn < node.max && places.length > 0; turn++) {
      places = step(characters, places).filter((at) => !ends.has(at));
      for (const at of places) ends.add(at);
    }
    return [...ends];
  };
}

type Character = Extract<PatternNode, { kind: 'character' }>;

const plain = (literal: string): Character => ({
  kind: 'character',
  literal,
  source: `\\u{${literal.codePointAt(0)?.toString(16)}}`,
});

class PatternReader {
  constructor(private rest: string) {}

  whole(): PatternNode {
    const tree = this.#branches();
    this.#expect(/^$/);
    return tree;
  }

  #branches(): PatternNode {
    const branches: PatternNode[][] = [];
    do {
      const branch: PatternNode[] = [];
      while (/^[^|)]/.test(this.rest)) branch.push(this.#repeated(this.#atom()));
      branches.push(branch);
    } while (this.#take(/^\|/));
    return { kind: 'branches', branches };
  }

  #atom(): PatternNode {
    this.#expect(/^(?![?*+])/);
    if (this.#take(/^\((?:\?:)?/)) {
      const group = this.#branches();
      this.#expect(/^\)/);
      return group;
    }
    if (this.#take(/^\[/)) return { kind: 'character', source: this.#characterClass() };
    return this.#take(/^\./) ? { kind: 'character', source: ANY_CHARACTER } : this.#character();
  }

  #repeated(node: PatternNode): PatternNode {
    const [sign, min, comma, max] = this.#take(/^(?:[?*+]|\{(\d+)(,)?(\d+)?\})/) ?? [];
    if (sign === undefined) return node;
    this.#take(/^\?/);
    if (min === undefined)
      return { kind: 'repeat', node, min: sign === '+' ? 1 : 0, max: sign === '?' ? 1 : Infinity };
    if (Number(min) > Number(max)) throw new SyntaxError('the counts are out of order');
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
      if (first.literal && this.#take(/^-(?![[\]]|-\[)/)) members += `-${this.#character().source}`;
    }
    return `[${members}]`;
  }

  #character(): Character {
    const [, sign, property] = this.#take(/^\\([pP])\{([\w-]+)\}/) ?? [];
    if (property) {
      const block = property.startsWith('Is') ? property.slice(2) : undefined;
      const members = block ? (UNICODE_BLOCKS.get(block) ?? `\\p{Script=${block}}`) : `\\p{${property}}`;
      return { kind: 'character', source: `[${sign === 'P' ? '^' : ''}${members}]` };
    }
    const [units] = this.#take(/^(?:\\u[dD][89abAB]\w\w)?\\u[\da-fA-F]{4}/) ?? [];
    if (units) return plain(JSON.parse(`"${units}"`) as string);
    const [, escaped, character = ''] = this.#expect(/^(?:\\(?=[dDsSwWiIcCnrt]|[^a-zA-Z\d])()|(?!\\))([^])/u);
    if (escaped === undefined) return plain(character);
    const members = CLASS_ESCAPES[character.toLowerCase()];
    if (members) return { kind: 'character', source: `[${character < 'a' ? '^' : ''}${members}]` };
    return plain(CONTROLS[character] ?? character);
  }

  #take(expected: RegExp): RegExpExecArray | null {
    const found = expected.exec(this.rest);
    if (found) this.rest = this.rest.slice(found[0].length);
    return found;
  }

  #expect(expected: RegExp): RegExpExecArray {
    const found = this.#take(expected);
    if (!found) throw new SyntaxError('the pattern cannot be read');
    return found;
  }
}
