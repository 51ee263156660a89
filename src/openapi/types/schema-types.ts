import { ExactNumber, stringifyJson } from '../../json/json.js';
import {
  type Direction,
  isLeftOut,
  likelyType,
  NOTHING,
  requiredOf,
  type Schema,
  type TypeName,
} from '../../match/api-schema/schema.js';
import { blockOf, propertyName, quoted, unionOf } from '../../service/service-types.js';

const bracketed = (type: string): string => (/[|&]/.test(type) ? `(${type})` : type);

/** Writes schemas as TypeScript types: in `Input` as scripts get data, or in `Output` as they may give it. */
export class SchemaTypes {
  readonly #names = new Map<Schema, string>();
  readonly #taken = new Set<string>(['Date', 'Record', 'Uint8Array', 'UploadedFile']);
  readonly #namespace: string;

  constructor(private readonly direction: Direction) {
    this.#namespace = direction === 'request' ? 'Input' : 'Output';
  }

  /** The namespace of every named type that `typeOf` has referred to. */
  definitions(): string {
    const lines: string[] = [];
    // Iterating a Map reaches the entries that are added on the way.
    for (const [schema, name] of this.#names)
      lines.push(`export type ${name} = ${this.typeOf(schema, [schema])};`);
    return `export declare namespace ${this.#namespace} ${blockOf(lines)}`;
  }

  /** `within` lists the named types that this one is a direct part of. An alias may not be its own part. */
  typeOf(schema: Schema, within: readonly Schema[] = []): string {
    if (schema === NOTHING) return 'never';
    const { ref, allOf = [], oneOf, anyOf, nullable } = schema;
    const parts = [
      ref && this.#reference(ref(), within),
      ...allOf.map((part) => this.typeOf(part, within)),
      this.#own(schema),
      ...[oneOf, anyOf].map(
        (branches) => branches && unionOf(branches.map((each) => this.typeOf(each, within))),
      ),
    ].filter((part) => part !== undefined && part !== 'unknown') as string[];
    const type = parts.length > 1 ? parts.map(bracketed).join(' & ') : (parts[0] ?? 'unknown');
    return nullable && type !== 'unknown' ? `${type} | null` : type;
  }

  #reference(target: Schema, within: readonly Schema[]): string {
    const [outermost] = within;
    if (within.includes(target)) return 'unknown';
    // Of a circle, such as a base that lists its subtypes, only the alternatives keep their names.
    if (outermost && !isAlternativeOf(outermost, target) && leadsTo(target, outermost, new Set()))
      return this.typeOf({ ...target, oneOf: undefined, anyOf: undefined }, [...within, target]);
    return this.#nameOf(target);
  }

  #nameOf(schema: Schema): string {
    let name = this.#names.get(schema);
    if (name === undefined) {
      const words = schema.name?.match(/[\p{L}\p{N}]+/gu) ?? ['Schema'];
      const stem = words
        .map((word) => word.charAt(0).toUpperCase() + word.slice(1))
        .join('')
        .replace(/^(?=\p{N})/u, '_');
      name = stem;
      for (let number = 2; this.#taken.has(name); number++) name = `${stem}${number}`;
      this.#taken.add(name);
      this.#names.set(schema, name);
    }
    return `${this.#namespace}.${name}`;
  }

  #own(schema: Schema): string | undefined {
    if (schema.enum) return unionOf(schema.enum.map(literal));
    const types = schema.type ?? [likelyType({ ...schema, ref: undefined, allOf: undefined }) ?? []].flat();
    const written = types.map((type) => this.#ofType(type, schema));
    return written.length > 0 && !written.includes(undefined) ? unionOf(written as string[]) : undefined;
  }

  #ofType(type: TypeName, schema: Schema): string | undefined {
    const { format = '', items, prefixItems } = schema;
    const isInput = this.direction === 'request';
    if (type === 'object') return this.#object(schema);
    if (type === 'integer') return 'number';
    if (type === 'array') {
      const rest = `${bracketed(items ? this.typeOf(items) : 'unknown')}[]`;
      if (!prefixItems) return rest;
      const first = prefixItems.map(
        (each, at) => `${bracketed(this.typeOf(each))}${at < (schema.minItems ?? 0) ? '' : '?'}`,
      );
      return `[${[...first, ...(items === NOTHING ? [] : [`...${rest}`])].join(', ')}]`;
    }
    if (type !== 'string') return type;
    if (format === 'binary') return isInput ? 'UploadedFile' : 'string | Uint8Array';
    return format === 'date-time' && !isInput ? 'string | Date' : 'string';
  }

  #object(schema: Schema): string | undefined {
    const {
      properties = new Map<string, Schema>(),
      additionalProperties: rest,
      required: ownRequired = [],
    } = schema;
    const required = requiredOf(schema);
    const hasParts = Boolean(schema.ref ?? schema.allOf ?? schema.oneOf ?? schema.anyOf);
    const members = [...properties].map(([name, own]) => {
      const isSure = required.has(name) && !isLeftOut(own, this.direction);
      return `${propertyName(name)}${isSure ? '' : '?'}: ${this.typeOf(own)}`;
    });
    for (const name of ownRequired)
      if (!properties.has(name)) members.push(`${propertyName(name)}: {} | null`);
    const isOpen =
      rest !== NOTHING && (rest ?? schema.patternProperties ?? (members.length === 0 && !hasParts));
    if (isOpen)
      members.push(`[key: string]: ${rest && members.length === 0 ? this.typeOf(rest) : 'unknown'}`);
    return members.length > 0 ? `{ ${members.join('; ')} }` : hasParts ? undefined : 'Record<string, never>';
  }
}

const isAlternativeOf = ({ oneOf = [], anyOf = [] }: Schema, target: Schema): boolean =>
  [...oneOf, ...anyOf].some(({ ref }) => ref?.() === target) && !(target.oneOf ?? target.anyOf);

function leadsTo(from: Schema, goal: Schema, seen: Set<Schema>): boolean {
  if (from === goal) return true;
  if (seen.has(from)) return false;
  seen.add(from);
  const { ref, allOf = [], oneOf = [], anyOf = [] } = from;
  return [...(ref ? [ref()] : []), ...allOf, ...oneOf, ...anyOf].some((part) => leadsTo(part, goal, seen));
}

function literal(value: unknown): string {
  if (typeof value === 'string') return quoted(value);
  return value instanceof ExactNumber ? 'number | string' : stringifyJson(value);
}
