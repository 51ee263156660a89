import { type Json, type JsonObject, setOwn } from '../../json/json.js';
import { NOT_PLAIN, QUOTED, readInline, unquote } from './plain-yaml-scalars.js';

/** Tabs, control characters and unusual spaces, each of which YAML treats in its own way. */
const UNUSUAL = /[^\S \n]|[^\P{Cc}\n]/u;
const KEY = new RegExp(`^([\\w/$][\\w/$.-]*|${QUOTED}):(?: +|$)`);
const LITERAL = /^\|-?$/;
const LONGEST_KEY = 1000;

/**
 * Reads the everyday part of YAML (block maps and lists, one-line values, literal blocks) many times faster
 * than the full parser, which would take half the start-up time with thousands of mocks. It never reports
 * a fault: for anything else it gives undefined, and the full parser decides. A test holds the two equal.
 */
export function readPlainYaml(text: string): Json | undefined {
  if (UNUSUAL.test(text)) return undefined;
  try {
    return new PlainYaml(text.replace(/^---\n/, '').split('\n')).document();
  } catch {
    return undefined;
  }
}

const indentOf = (line: string): number => line.search(/[^ ]/);
const isItem = (line: string, indent: number): boolean => line.startsWith('- ', indent);

class PlainYaml {
  #at = 0;

  constructor(private readonly lines: string[]) {}

  document(): Json {
    const value = this.#collection(this.#nextIndent());
    if (this.#nextIndent() !== -1) throw NOT_PLAIN;
    return value;
  }

  get #line(): string {
    return this.lines[this.#at] ?? '';
  }

  /** Moves to the next line that has content, and gives its indent; -1 at the end. */
  #nextIndent(): number {
    for (; this.#at < this.lines.length; this.#at++) {
      const indent = indentOf(this.#line);
      if (indent !== -1 && this.#line[indent] !== '#') return indent;
    }
    return -1;
  }

  #collection(indent: number): Json {
    if (indent === -1) throw NOT_PLAIN;
    return isItem(this.#line, indent) ? this.#list(indent) : this.#map(indent);
  }

  #list(indent: number): Json[] {
    const list: Json[] = [];
    while (this.#nextIndent() === indent && isItem(this.#line, indent)) {
      const item = this.#line.slice(indent + 1).trimStart();
      if (KEY.test(item)) list.push(this.#map(this.#line.length - item.length));
      else list.push(this.#value(item, indent));
    }
    return list;
  }

  #map(indent: number): JsonObject {
    const map: JsonObject = {};
    do {
      const entry = this.#line.slice(indent);
      const [written, token] = KEY.exec(entry) ?? [];
      if (!written || !token || token.length > LONGEST_KEY) throw NOT_PLAIN;
      const key = unquote(token);
      if (Object.hasOwn(map, key)) throw NOT_PLAIN;
      const rest = entry.slice(written.length);
      setOwn(map, key, rest === '' || rest[0] === '#' ? this.#nested(indent) : this.#value(rest, indent));
    } while (this.#nextIndent() === indent);
    return map;
  }

  #nested(parentIndent: number): Json {
    this.#at++;
    const indent = this.#nextIndent();
    const isChild = indent > parentIndent || (indent === parentIndent && isItem(this.#line, indent));
    return isChild ? this.#collection(indent) : null;
  }

  #value(written: string, parentIndent: number): Json {
    this.#at++;
    if (!LITERAL.test(written)) return readInline(written);
    const indent = indentOf(this.#line);
    if (indent <= parentIndent) throw NOT_PLAIN;
    const block: string[] = [];
    for (; this.#at < this.lines.length; this.#at++) {
      const own = indentOf(this.#line);
      if (own === -1 && this.#line.length > indent) throw NOT_PLAIN;
      if (own !== -1 && own < indent) break;
      block.push(this.#line.slice(indent));
    }
    while (block.at(-1) === '') block.pop();
    return block.join('\n') + (written === '|' ? '\n' : '');
  }
}
