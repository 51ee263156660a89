// Values one after another in a string, to be read back in the same order. A call crosses to a worker, into its
// isolate and back, and JSON at each of those steps would cost more than its scripts do. This also runs in the isolate.

/** A number is written in digits of this base, the lowest first. All but the last have the base added. */
const BASE = 64;
const ABSENT = '\0';

export class Packer {
  packed = '';

  /** A whole number from 0. */
  number(value: number | undefined): this {
    if (value === undefined) this.packed += ABSENT;
    else if (value < 0 || !Number.isSafeInteger(value))
      throw new RangeError(`cannot pack the number ${value}`);
    else {
      let rest = value + 1;
      for (; rest >= BASE; rest = Math.floor(rest / BASE))
        this.packed += String.fromCharCode(BASE + (rest % BASE));
      this.packed += String.fromCharCode(rest);
    }
    return this;
  }

  flag(value: boolean | undefined): this {
    return this.number(value ? 1 : 0);
  }

  numbers(values: readonly number[]): this {
    return this.list(values, packNumber);
  }

  oneOf<T>(choices: readonly T[], value: T | undefined): this {
    return this.number(value === undefined ? undefined : choices.indexOf(value));
  }

  /** Nothing is escaped, since its length goes before it. */
  text(value: string | undefined): this {
    this.number(value?.length);
    if (value) this.packed += value;
    return this;
  }

  texts(values: readonly string[] | undefined): this {
    return this.list(values, packText);
  }

  /** For what is seldom there. */
  json(value: unknown): this {
    return this.text(value === undefined ? undefined : JSON.stringify(value));
  }

  list<T>(items: readonly T[] | undefined, pack: (packer: Packer, item: T) => unknown): this {
    this.number(items?.length);
    if (items) for (let at = 0; at < items.length; at++) pack(this, items[at] as T);
    return this;
  }
}

/** Each method undoes the `Packer`'s of its name. One that starts with `optional` may also find nothing. */
export class Unpacker {
  #at = 0;

  constructor(private readonly packed: string) {}

  optionalNumber(): number | undefined {
    let value = 0;
    let weight = 1;
    let digit = this.packed.charCodeAt(this.#at++);
    for (; digit >= BASE; digit = this.packed.charCodeAt(this.#at++), weight *= BASE)
      value += (digit - BASE) * weight;
    value += digit * weight;
    return value > 0 ? value - 1 : undefined;
  }

  number(): number {
    return this.optionalNumber() ?? 0;
  }

  flag(): boolean {
    return this.optionalNumber() === 1;
  }

  numbers(): number[] {
    return this.list(unpackNumber);
  }

  optionalOneOf<T>(choices: readonly T[]): T | undefined {
    const index = this.optionalNumber();
    return index === undefined ? undefined : choices[index];
  }

  oneOf<T>(choices: readonly T[]): T {
    return choices[this.number()] as T;
  }

  optionalText(): string | undefined {
    const length = this.optionalNumber();
    return length === undefined ? undefined : this.packed.slice(this.#at, (this.#at += length));
  }

  text(): string {
    return this.optionalText() ?? '';
  }

  optionalTexts(): string[] | undefined {
    return this.optionalList(unpackText);
  }

  texts(): string[] {
    return this.list(unpackText);
  }

  optionalJson<T>(): T | undefined {
    const text = this.optionalText();
    return text === undefined ? undefined : (JSON.parse(text) as T);
  }

  optionalList<T>(unpack: (unpacker: Unpacker) => T): T[] | undefined {
    const length = this.optionalNumber();
    if (length === undefined) return undefined;
    const items: T[] = [];
    while (items.length < length) items.push(unpack(this));
    return items;
  }

  list<T>(unpack: (unpacker: Unpacker) => T): T[] {
    return this.optionalList(unpack) ?? [];
  }
}

const packNumber = (packer: Packer, value: number): Packer => packer.number(value);
const unpackNumber = (unpacker: Unpacker): number => unpacker.number();
const packText = (packer: Packer, text: string): Packer => packer.text(text);
const unpackText = (unpacker: Unpacker): string => unpacker.text();
