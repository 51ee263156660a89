/** A number whose digits a JavaScript number would change, such as `1.10` or a 22-digit id. */
export class ExactNumber {
  constructor(readonly digits: string) {}

  toString(): string {
    return this.digits;
  }
}

export type Json = null | boolean | number | string | ExactNumber | Json[] | JsonObject;
export interface JsonObject {
  [key: string]: Json;
}

export function numberFromDigits(digits: string): number | ExactNumber {
  const value = Number(digits);
  return String(value) === digits ? value : new ExactNumber(digits);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  // The last is another realm's plain object, such as one from a Jest test.
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Plain assignment would turn a `__proto__` key into a prototype and lose it. */
export function setOwn<T>(target: Record<string, T>, key: string, value: NoInfer<T>): void {
  if (key !== '__proto__') target[key] = value;
  else Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true });
}

/** `JSON.stringify` that writes an {@link ExactNumber} with its own digits. */
export function stringifyJson(value: unknown, indent = 0): string {
  return holdsExactNumber(value) ? write(value, ' '.repeat(indent), '') : JSON.stringify(value, null, indent);
}

function holdsExactNumber(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return value instanceof ExactNumber || Object.values(value).some(holdsExactNumber);
}

function write(value: unknown, step: string, margin: string): string {
  if (value instanceof ExactNumber) return value.digits;
  const inner = margin + step;
  const enclose = (open: string, items: string[], close: string): string =>
    step === '' || items.length === 0
      ? open + items.join(',') + close
      : `${open}\n${inner}${items.join(`,\n${inner}`)}\n${margin}${close}`;
  if (Array.isArray(value))
    return enclose(
      '[',
      value.map((item) => write(item ?? null, step, inner)),
      ']',
    );
  if (!isRecord(value)) return JSON.stringify(value);
  const members = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => `${JSON.stringify(key)}:${step ? ' ' : ''}${write(item, step, inner)}`);
  return enclose('{', members, '}');
}
