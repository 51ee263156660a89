// What the two XML builders share.
import { truth } from '../../runtime/comparison.js';
import { type GroovyMap, JavaObject, javaText, type Methods, needMap } from '../../runtime/values.js';

const REFERENCES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&apos;',
  '\t': '&#09;',
  '\n': '&#10;',
  '\r': '&#13;',
};

const escape = (text: string, special: RegExp): string =>
  text.replace(special, (sign) => REFERENCES[sign] ?? sign);

export const escapedText = (text: string): string => escape(text, /[&<>]/g);

/** With the space before it. */
export const attribute = (name: string, value: string, quote: string): string =>
  ` ${name}=${quote}${escape(value, quote === '"' ? /[&<>"\t\n\r]/g : /[&<>'\t\n\r]/g)}${quote}`;

export const attributes = (map: Iterable<[unknown, unknown]>, quote: string): string =>
  Array.from(map, ([name, value]) => attribute(javaText(name), javaText(value ?? ''), quote)).join('');

/** Takes `[target: data]`, where the data is text or a map. */
export const instructions = (given: unknown, quote: string): string[] =>
  [...needMap(given)].map(
    ([target, data]) =>
      `<?${javaText(target)}${data instanceof Map ? attributes(data, quote) : ` ${javaText(data)}`}?>`,
  );

/** The arguments of an element, which may come in any order. */
export function elementParts(args: unknown[]): { named: GroovyMap; content: unknown[] } {
  const named = args.find((arg) => arg instanceof Map) as GroovyMap | undefined;
  return { named: named ?? new Map(), content: args.filter((arg) => arg !== named && arg !== null) };
}

/** Setters for the options that are true or false. */
export const switches = <Self extends Record<Name, boolean>, Name extends string>(
  ...names: Name[]
): Methods<Self> =>
  Object.fromEntries(
    names.map((name) => [
      `set${name.charAt(0).toUpperCase()}${name.slice(1)}`,
      (self: Record<Name, boolean>, value: unknown) => void (self[name] = truth(value)),
    ]),
  );

/** A builder's `mkp`, which writes what is no element. */
export class Mkp extends JavaObject {
  readonly kind = 'mkp';

  constructor(readonly actions: Readonly<Record<string, (value: unknown) => unknown>>) {
    super();
  }

  override methodMissing(name: string, [value]: unknown[]): null {
    if (!Object.hasOwn(this.actions, name))
      throw new TypeError(`mkp has no ${name}() here; use ${Object.keys(this.actions).join(', ')}`);
    this.actions[name]?.(value);
    return null;
  }

  toString(): string {
    return this.kind;
  }
}
