export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';

/**
 * An element's own declarations in front of its parent's. Copying the parent's at each element would let a
 * small document take quadratic memory. The built-in `xml` prefix resolves, but is not listed.
 */
export class NamespaceScope implements ReadonlyMap<string, string> {
  readonly #own: ReadonlyMap<string, string>;
  readonly #parent: NamespaceScope | undefined;

  constructor(own: ReadonlyMap<string, string> = new Map(), parent?: NamespaceScope) {
    this.#own = own;
    this.#parent = parent;
  }

  get(prefix: string): string | undefined {
    return (
      this.#own.get(prefix) ?? this.#parent?.get(prefix) ?? (prefix === 'xml' ? XML_NAMESPACE : undefined)
    );
  }

  has(prefix: string): boolean {
    return this.get(prefix) !== undefined;
  }

  /** The bindings that may differ from those of `outer`. */
  beyond(outer: ReadonlyMap<string, string> | undefined): ReadonlyMap<string, string> {
    return outer === this.#parent ? this.#own : this;
  }

  get size(): number {
    return this.#flatten().size;
  }

  entries(): MapIterator<[string, string]> {
    return this.#flatten().entries();
  }

  keys(): MapIterator<string> {
    return this.#flatten().keys();
  }

  values(): MapIterator<string> {
    return this.#flatten().values();
  }

  forEach(visit: (uri: string, prefix: string, scope: ReadonlyMap<string, string>) => void): void {
    for (const [prefix, uri] of this) visit(uri, prefix, this);
  }

  [Symbol.iterator](): MapIterator<[string, string]> {
    return this.entries();
  }

  #flatten(): Map<string, string> {
    const all = this.#parent ? this.#parent.#flatten() : new Map<string, string>();
    for (const [prefix, uri] of this.#own) all.set(prefix, uri);
    return all;
  }
}
