import type { RunContext } from './format/contract-definition.js';
import { fillData, filtered, type Lookup } from './format/fill.js';
import { sourceValue } from './format/values.js';
import type { Fake } from '../base/fake-type.js';
import { type Json, stringifyJson } from '../json/json.js';
import { urlEncode } from '../respond/template/filters.js';
import type { Value } from '../respond/template/value.js';

/** A shorter value would be hidden wherever it happens to occur. */
const SHORTEST_SECRET = 6;

/** The contract cannot be sent as it was meant. */
export class MissingValue extends Error {}

/** The values of one run: given, captured, or lost and why. */
export class RunValues {
  fake: Fake | undefined;
  readonly #values = new Map<string, Value>();
  readonly #lost = new Map<string, string>();
  readonly #secrets = new Set<string>();

  constructor(readonly run: number) {}

  /** @throws MissingValue */
  readonly lookup: Lookup = (placeholder) => {
    const { run, fake } = this;
    const [root = '', ...steps] = placeholder.path;
    const source = sourceValue(placeholder, this.#values, { run, fake, variable: this.#variable });
    const value = filtered(source, placeholder);
    if (value !== undefined) return value;
    if (root === 'env' && source === undefined)
      throw new MissingValue(`needs the environment variable ${steps.join()}, which is not set`);
    throw new MissingValue(
      this.#lost.get(root) ?? `needs {{ ${placeholder.path.join('.')} }}, which gives nothing`,
    );
  };

  /** For functions. Reading a value that was lost throws, as inserting it does. */
  get context(): RunContext {
    const values = Object.fromEntries(this.#values);
    for (const [name, reason] of this.#lost) {
      const get = (): never => {
        throw new MissingValue(reason);
      };
      Object.defineProperty(values, name, { get });
    }
    return { run: this.run, values };
  }

  get names(): string[] {
    return [...this.#values.keys(), ...this.#lost.keys()];
  }

  get json(): string {
    return stringifyJson({ run: this.run, values: Object.fromEntries(this.#values) });
  }

  /** A value that cannot be worked out blocks only the contracts that use it. */
  define(name: string, template: Json): void {
    try {
      this.set(name, fillData(template, this.lookup));
    } catch (error) {
      if (!(error instanceof MissingValue)) throw error;
      this.lose(name, error.message);
    }
  }

  set(name: string, value: Value): void {
    this.#values.set(name, value);
    this.#lost.delete(name);
  }

  lose(name: string, reason: string): void {
    this.#values.delete(name);
    this.#lost.set(name, reason);
  }

  /** Keeps what came from the environment out of reports. */
  readonly redact = (text: string): string =>
    [...this.#secrets].reduce((shown, secret) => shown.replaceAll(secret, '***'), text);

  readonly #variable = (name: string): string | undefined => {
    const value = Object.hasOwn(process.env, name) ? process.env[name] : undefined;
    if (value && value.length >= SHORTEST_SECRET)
      this.#secrets.add(value).add(urlEncode(value)).add(JSON.stringify(value).slice(1, -1));
    return value;
  };
}
