import { MAP_METHODS } from '../../groovy/runtime/map-methods.js';
import { type GroovyMap, javaText, type Methods } from '../../groovy/runtime/values.js';

/** SoapUI's `StringToStringsMap`. A name is found in any case. */
export class Headers extends Map<string, string[]> {
  static of(entries: Iterable<readonly [unknown, unknown]>): Headers {
    const headers = new Headers();
    for (const [name, values] of entries) for (const value of [values].flat()) headers.add(name, value);
    return headers;
  }

  #spelling(name: unknown): string {
    const wanted = javaText(name);
    return [...this.keys()].find((key) => key.toLowerCase() === wanted.toLowerCase()) ?? wanted;
  }

  override has(name: unknown): boolean {
    return super.has(this.#spelling(name));
  }

  override get(name: unknown): string[] | undefined {
    return super.get(this.#spelling(name));
  }

  override set(name: unknown, values: unknown): this {
    return super.set(this.#spelling(name), [values].flat().map(javaText));
  }

  add(name: unknown, value: unknown): void {
    this.set(name, [...(this.get(name) ?? []), value]);
  }
}

/** What `Headers` has beyond any other map. */
export const HEADERS_METHODS: Methods<GroovyMap> = {
  get(self, name, fallback) {
    if (!(self instanceof Headers) || fallback === undefined) return MAP_METHODS.get?.(self, name, fallback);
    return (Array.isArray(fallback) ? self.get(name) : self.get(name)?.[0]) ?? fallback;
  },
  add: (self, name, value) => (self as Headers).add(name, value),
  hasValues: (self, name) => self.has(name),
  containsKeyIgnoreCase: (self, name) => self.has(name),
  getCaseInsensitive: (self, name, fallback) => (self as Headers).get(name)?.[0] ?? fallback,
};
