type Key = string | symbol;
type Members = Record<Key, unknown>;

export const isIndex = (key: Key): key is string =>
  typeof key === 'string' && String(Number(key) >>> 0) === key;

/**
 * One object or list of the state, as one call sees it. It reads through to the stored data and keeps its writes
 * to itself, so a call costs what it touches, and one that fails leaves nothing behind.
 */
export class StateDraft implements ProxyHandler<object> {
  /** What scripts hold. */
  readonly proxy: Members;
  written?: Map<Key, unknown>;
  /** A key that was deleted and then written again is in both. */
  deleted?: Set<Key>;
  #children?: Map<Key, Members>;
  /** After `Object.freeze` and its kin, the proxy's own target has the members too, as the language demands. */
  #isFixed = false;

  constructor(
    readonly stored: object,
    /** The call's drafts that have been written to. */
    private readonly changed: Set<StateDraft>,
    readonly parent?: StateDraft,
    readonly key = '',
  ) {
    this.proxy = new Proxy(Array.isArray(stored) ? [] : {}, this) as Members;
  }

  /** False once it, or anything that it lies in, has been replaced or deleted. */
  get isInPlace(): boolean {
    const { parent, key } = this;
    return !parent || (!parent.written?.has(key) && !parent.deleted?.has(key) && parent.isInPlace);
  }

  get(target: object, key: Key, receiver: unknown): unknown {
    if (this.written?.has(key)) return this.written.get(key);
    if (!this.#isStored(key)) return Reflect.get(target, key, receiver);
    const value = (this.stored as Members)[key];
    if (typeof value !== 'object' || value === null) return value;
    let child = (this.#children ??= new Map()).get(key) as Members | undefined;
    if (!child)
      this.#children.set(key, (child = new StateDraft(value, this.changed, this, key as string).proxy));
    return child;
  }

  set(target: object, key: Key, value: unknown): boolean {
    if (this.#isFixed && !Reflect.set(target, key, value)) return false;
    if (Array.isArray(target)) {
      const length = this.proxy.length as number;
      if (key === 'length') return this.#resize(length, Number(value));
      if (isIndex(key) && Number(key) >= length) this.#write('length', Number(key) + 1);
    }
    // `state.users = state.users || {}` changes nothing.
    if (value !== undefined && value === this.#children?.get(key) && !this.deleted?.has(key))
      this.written?.delete(key);
    else this.#write(key, value);
    return true;
  }

  deleteProperty(target: object, key: Key): boolean {
    if (!Reflect.deleteProperty(target, key)) return false;
    this.written?.delete(key);
    if (this.#isStored(key)) (this.deleted ??= new Set()).add(key);
    this.changed.add(this);
    return true;
  }

  defineProperty(target: object, key: Key, descriptor: PropertyDescriptor): boolean {
    const isFixing = this.#isFixed || descriptor.configurable === false;
    if (isFixing && !Reflect.defineProperty(target, key, descriptor)) return false;
    if ('value' in descriptor || descriptor.get)
      this.#write(key, descriptor.get?.call(this.proxy) ?? descriptor.value);
    return true;
  }

  has(target: object, key: Key): boolean {
    return this.#isOwn(key) || key in target;
  }

  getOwnPropertyDescriptor(target: object, key: Key): PropertyDescriptor | undefined {
    if (this.#isFixed || !this.#isOwn(key)) return Reflect.getOwnPropertyDescriptor(target, key);
    const isMember = key !== 'length' || !Array.isArray(target);
    return { value: this.proxy[key], writable: true, enumerable: isMember, configurable: isMember };
  }

  ownKeys(target: object): Key[] {
    const keys = Reflect.ownKeys(this.stored);
    if (!this.written && !this.deleted) return keys;
    // A real object puts the keys in the language's order.
    const ordered = (Array.isArray(target) ? [] : Object.create(null)) as Members;
    for (const key of [...keys.filter((each) => !this.deleted?.has(each)), ...(this.written?.keys() ?? [])])
      if (!Object.hasOwn(ordered, key)) ordered[key] = true;
    return Reflect.ownKeys(ordered);
  }

  preventExtensions(target: object): boolean {
    for (const key of this.ownKeys(target))
      Reflect.defineProperty(target, key, this.getOwnPropertyDescriptor(target, key) ?? {});
    this.#isFixed = true;
    return Reflect.preventExtensions(target);
  }

  #resize(from: number, to: number): true {
    if (!isIndex(String(to))) throw new RangeError('Invalid array length');
    for (let at = to; at < from; at++) delete this.proxy[at];
    if (to !== from) this.#write('length', to);
    return true;
  }

  #write(key: Key, value: unknown): void {
    (this.written ??= new Map()).set(key, value);
    this.changed.add(this);
  }

  #isStored(key: Key): boolean {
    return Object.hasOwn(this.stored, key) && !this.deleted?.has(key);
  }

  #isOwn(key: Key): boolean {
    return this.written?.has(key) === true || this.#isStored(key);
  }
}
