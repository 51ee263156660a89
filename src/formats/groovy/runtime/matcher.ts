import { raise } from './exceptions.js';
import { javaPattern } from './java-pattern.js';
import { JavaObject, type Methods, needInt } from './values.js';

/** What `~/…/` gives. */
export class Pattern extends JavaObject {
  readonly kind = 'Pattern';

  constructor(readonly source: string) {
    super();
  }

  toString(): string {
    return this.source;
  }
}

/** How Groovy hands over a match: its text, or with groups a list of the text and each group. */
export const matchValue = (match: RegExpMatchArray): unknown =>
  match.length > 1 ? Array.from(match, (group) => group ?? null) : match[0];

/** What `=~` gives. */
export class Matcher extends JavaObject {
  readonly kind = 'Matcher';
  #current: RegExpMatchArray | null = null;
  #from = 0;

  constructor(
    readonly text: string,
    readonly pattern: string,
  ) {
    super();
  }

  all(): RegExpMatchArray[] {
    return [...this.text.matchAll(javaPattern(this.pattern))];
  }

  find(): boolean {
    const regExp = javaPattern(this.pattern);
    regExp.lastIndex = this.#from;
    return this.#moveTo(regExp.exec(this.text));
  }

  matches(): boolean {
    return this.#moveTo(javaPattern(this.pattern, true).exec(this.text));
  }

  at(index: number): unknown {
    const match = this.all().at(index);
    if (!match)
      raise('java.lang.IndexOutOfBoundsException', `there is no match number ${index} of /${this.pattern}/`);
    this.#moveTo(match);
    return matchValue(match);
  }

  group(which: unknown): string | undefined {
    if (!this.#current)
      raise('java.lang.IllegalStateException', `/${this.pattern}/ has no match to take a group from`);
    const groups: object = typeof which === 'string' ? (this.#current.groups ?? {}) : this.#current;
    const key = typeof which === 'string' ? which : needInt(which ?? 0);
    if (!Object.hasOwn(groups, key))
      raise('java.lang.IndexOutOfBoundsException', `/${this.pattern}/ has no group ${key}`);
    return Reflect.get(groups, key) as string | undefined;
  }

  toString(): string {
    return `java.util.regex.Matcher[pattern=${this.pattern}]`;
  }

  #moveTo(match: RegExpMatchArray | null): boolean {
    this.#current = match;
    if (match) this.#from = (match.index ?? 0) + Math.max(match[0].length, 1);
    return match !== null;
  }
}

export const MATCHER_METHODS: Methods<Matcher> = {
  find: (self) => self.find(),
  matches: (self) => self.matches(),
  group: (self, which) => self.group(which),
  getCount: (self) => self.all().length,
};
