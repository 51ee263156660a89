import type { Json, JsonObject } from '../../../json/json.js';
import { JavaDate } from '../../groovy/extensions/time/dates.js';
import { Temporal, type TemporalKind } from '../../groovy/extensions/time/temporal.js';
import { zoneId } from '../../groovy/extensions/time/zones.js';
import type { JavaObject } from '../../groovy/runtime/java-object.js';
import { isNumberKind, parseNumber } from '../../groovy/runtime/numbers.js';
import { kindOf, Opaque, StringBuilder } from '../../groovy/runtime/values.js';
import { XmlHolder } from './xml-holder.js';

/** Named Groovy values. A JavaScript `Map` is one that lasts for a call. */
export interface Store {
  has(name: string): boolean;
  get(name: string): unknown;
  set(name: string, value: unknown): unknown;
  delete(name: string): unknown;
  keys(): Iterable<string>;
}

/** Values that last from call to call, under one key of the port's `state`. A call decodes only those it reads. */
export class LastingStore implements Store {
  /** A script may change a list or map in place, so each is written back. */
  readonly #inUse = new Map<string, unknown>();

  /** @param prefix Tells apart the stores that share the key. */
  constructor(
    private readonly scope: { readonly state: Record<string, JsonObject | undefined> },
    private readonly key: string,
    private readonly prefix: string,
  ) {}

  get #stored(): JsonObject {
    return this.scope.state[this.key] ?? {};
  }

  has(name: string): boolean {
    return this.#inUse.has(name) || this.#stored[this.prefix + name] !== undefined;
  }

  get(name: string): unknown {
    const stored = this.#inUse.has(name) ? undefined : this.#stored[this.prefix + name];
    if (stored !== undefined) this.#inUse.set(name, decode(stored, name));
    return this.#inUse.get(name);
  }

  set(name: string, value: unknown): void {
    this.#inUse.set(name, value);
  }

  delete(name: string): void {
    this.#inUse.delete(name);
    if (this.has(name)) delete this.#stored[this.prefix + name];
  }

  keys(): Set<string> {
    const stored = Object.keys(this.#stored).filter((key) => key.startsWith(this.prefix));
    return new Set([...stored.map((key) => key.slice(this.prefix.length)), ...this.#inUse.keys()]);
  }

  save(): void {
    for (const [name, value] of this.#inUse) {
      const json = encode(value);
      if (JSON.stringify(json) === JSON.stringify(this.#stored[this.prefix + name])) continue;
      this.scope.state[this.key] ??= {};
      this.#stored[this.prefix + name] = json;
    }
  }
}

/** What JSON has stays as it is, and any other value becomes `{ KIND: content }`. */
function encode(value: unknown): Json {
  if (value === null || ['string', 'number', 'boolean'].includes(typeof value)) return value as Json;
  if (Array.isArray(value)) return value.map(encode);
  const kind = kindOf(value);
  if (value instanceof Map || value instanceof Set || value instanceof Uint8Array)
    return { [kind]: [...(value as Iterable<unknown>)].map(encode) };
  if (value instanceof JavaDate) return { Date: value.ms };
  if (value instanceof Temporal) return { Temporal: [kind, String(value.nanos), value.zone?.id ?? null] };
  if (value instanceof XmlHolder) return { [kind]: [value.xml, encode(value.namespaces)] };
  return {
    [kind]:
      isNumberKind(kind) || kind === 'UUID' || kind === 'StringBuilder'
        ? (value as number | JavaObject).toString()
        : null,
  };
}

function decode(json: Json, name: string): unknown {
  if (typeof json !== 'object' || json === null) return json;
  if (Array.isArray(json)) return json.map((item) => decode(item, name));
  const [[kind, stored] = ['Object', null]] = Object.entries(json as JsonObject);
  const content = decode(stored, name);
  if (isNumberKind(kind)) return parseNumber(content as string, kind);
  const revive = Object.hasOwn(REVIVERS, kind) ? REVIVERS[kind] : undefined;
  if (revive) return revive(content as never);
  throw new TypeError(
    `"${name}" holds a ${kind}, which is not kept from call to call; keep text, numbers, dates, lists or maps`,
  );
}

const REVIVERS: Record<string, (content: never) => unknown> = {
  Map: (entries: [unknown, unknown][]) => new Map(entries),
  Set: (items: unknown[]) => new Set(items),
  'byte[]': (bytes: number[]) => new Uint8Array(bytes),
  Date: (ms: number) => new JavaDate(ms),
  Temporal: ([kind, nanos, zone]: [TemporalKind, string, string | null]) =>
    new Temporal(kind, BigInt(nanos), zone === null ? undefined : zoneId(zone)),
  UUID: (text: string) => new Opaque('UUID', text),
  StringBuilder: (text: string) => new StringBuilder(text),
  XmlHolder: ([xml, namespaces]: [string, Map<string, string>]) =>
    Object.assign(XmlHolder.of(xml), { namespaces }),
};
