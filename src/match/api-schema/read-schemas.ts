import { ExactNumber, isRecord, stringifyJson } from '../../json/json.js';
import { schemaRegExp } from '../regex/schema-regexp.js';
import { type Documents, itemsOf, type Node, nodeOf, textOf } from './documents.js';
import {
  ANYTHING,
  type Discriminator,
  LIMITS,
  NOTHING,
  ONE_SCHEMA,
  resolved,
  type Schema,
  SCHEMA_LISTS,
  SCHEMA_MAPS,
  type TypeName,
} from './schema.js';

const TYPE_NAMES = new Map<string, TypeName>([
  ...(['object', 'array', 'string', 'number', 'integer', 'boolean', 'null'] as const).map(
    (name) => [name, name] as const,
  ),
  ['file', 'string'],
  ['int', 'integer'],
  ['long', 'integer'],
  ['float', 'number'],
  ['double', 'number'],
  ['bool', 'boolean'],
]);

/** Turns the schemas of a description into `Schema`s, each on its first use. A malformed keyword is left out. */
export class Schemas {
  readonly #known = new WeakMap<object, Schema>();
  /** Before 3.1, what stands beside a `$ref` restricts nothing. */
  readonly #refStandsAlone: boolean;

  constructor(private readonly documents: Documents) {
    this.#refStandsAlone = !/^3\.[1-9]/.test(String(documents.root.openapi));
  }

  readonly of = (written: unknown): Schema => {
    if (!isRecord(written)) return written === false ? NOTHING : ANYTHING;
    let schema = this.#known.get(written);
    if (!schema) this.#known.set(written, (schema = this.#read(written)));
    return schema;
  };

  #read(node: Node): Schema {
    const schema: Schema = { name: this.documents.nameOf(node), source: node, ...annotationsOf(node) };
    if (typeof node.$ref === 'string') {
      schema.ref = () => this.of(this.documents.target(node));
      if (this.#refStandsAlone) return schema;
    }
    readValueKeywords(node, schema);
    for (const flaw of flawsOf(node, schema)) this.documents.schemaFlaws.push([node, flaw]);
    for (const key of ONE_SCHEMA)
      if (isRecord(node[key]) || typeof node[key] === 'boolean') schema[key] = this.of(node[key]);
    for (const key of SCHEMA_LISTS)
      if (itemsOf(node[key]).length > 0) schema[key] = itemsOf(node[key]).map(this.of);
    for (const key of SCHEMA_MAPS) {
      const members = Object.entries(nodeOf(node[key])).filter(
        ([name]) => key !== 'patternProperties' || isPattern(name),
      );
      if (isRecord(node[key])) schema[key] = new Map(members.map(([name, own]) => [name, this.of(own)]));
    }
    if (itemsOf(node.items).length > 0) {
      schema.prefixItems = itemsOf(node.items).map(this.of);
      schema.items = this.of(node.additionalItems);
    }
    if (Array.isArray(node.required)) schema.required = [...new Set(node.required.map(String))];
    if (isRecord(node.dependentRequired))
      schema.dependentRequired = Object.fromEntries(
        Object.entries(node.dependentRequired).map(([name, others]) => [name, itemsOf(others).map(String)]),
      );
    schema.discriminator = this.#discriminator(node, schema);
    return schema;
  }

  #discriminator(node: Node, schema: Schema): Discriminator | undefined {
    const property = textOf(node.discriminator) ?? textOf(nodeOf(node.discriminator).propertyName);
    if (property === undefined) return undefined;
    let known: Map<string, Schema> | undefined;
    const findChoices = (): Map<string, Schema> => {
      const mapping = this.documents.mappingOf(nodeOf(node.discriminator));
      const choices = new Map([...mapping].map(([value, target]) => [value, this.of(target)]));
      const mapped = new Set(choices.values());
      for (const other of (schema.oneOf ?? schema.anyOf)?.map(resolved) ?? this.#subtypesOf(node))
        if (other.name && !mapped.has(other) && !choices.has(other.name)) choices.set(other.name, other);
      return choices;
    };
    return { property, choices: () => (known ??= findChoices()) };
  }

  /** The named schemas that extend `base` with `allOf`, directly or not. */
  #subtypesOf(base: Node): Schema[] {
    const family = new Set<unknown>([base]);
    const named = Object.values(this.documents.namedSchemas);
    for (const parent of family)
      for (const each of named)
        if (itemsOf(nodeOf(each).allOf).some((part) => this.documents.target(nodeOf(part)) === parent))
          family.add(each);
    return [...family].slice(1).map(this.of);
  }
}

function flawsOf(node: Node, { type, pattern, isMended }: Schema): string[] {
  return [
    node.type !== undefined &&
      !type &&
      `the type ${stringifyJson(node.type)} is unknown, so any type is taken`,
    node.pattern !== undefined && pattern === undefined && 'the pattern cannot be read, so any text is taken',
    isMended && 'no value could fit its enum or pattern, so that is read as it was likely meant',
  ].filter((flaw) => typeof flaw === 'string');
}

function annotationsOf(node: Node): Schema {
  const examples = [node.example, ...itemsOf(node.examples), node['x-example']];
  return {
    nullable: node.nullable === true || node['x-nullable'] === true || undefined,
    readOnly: node.readOnly === true || undefined,
    writeOnly: node.writeOnly === true || undefined,
    default: node.default,
    examples: examples.filter((example) => example !== undefined),
    xml: isRecord(node.xml) ? node.xml : undefined,
  };
}

function readValueKeywords(node: Node, schema: Schema): void {
  const written = node.type === undefined ? [] : [node.type].flat();
  const types = written.map((name) =>
    typeof name === 'string' || name === null ? TYPE_NAMES.get(String(name).toLowerCase()) : undefined,
  );
  if (types.length > 0 && types.every((name) => name !== undefined)) schema.type = [...new Set(types)];
  const isFile = node.type === 'file' || (node.contentMediaType !== undefined && !node.contentEncoding);
  schema.format =
    textOf(node.format) ?? (isFile ? 'binary' : node.contentEncoding === 'base64' ? 'byte' : undefined);
  if (node.uniqueItems === true) schema.uniqueItems = true;

  for (const key of LIMITS) {
    const limit = numberIn(node[key]);
    if (limit !== undefined && (key !== 'multipleOf' || limit > 0)) schema[key] = limit;
  }
  if (node.exclusiveMinimum === true) schema.exclusiveMinimum = schema.minimum;
  if (node.exclusiveMaximum === true) schema.exclusiveMaximum = schema.maximum;

  if (typeof node.pattern === 'string') {
    // The slashes of a JavaScript literal.
    const inner = /^\/(\^.*|.*\$)\/[gu]?$/s.exec(node.pattern)?.[1];
    if (isPattern(inner ?? node.pattern)) schema.pattern = inner ?? node.pattern;
    if (inner !== undefined) schema.isMended = true;
  }
  const allowed = node.const === undefined ? itemsOf(node.enum) : [node.const];
  if (allowed.length > 0) readEnum(allowed, schema);
}

/** Files often have `enum: [1, 2]` on a string, `enum: ['1']` on a number, or that of the items on their list. */
function readEnum(allowed: unknown[], schema: Schema): void {
  const [type, otherType] = schema.type ?? [];
  if (type === 'array' && !otherType && !allowed.some(Array.isArray)) {
    schema.isMended = true;
    return;
  }
  const retyped = (value: unknown): unknown => {
    if (otherType || value === null || typeof value === 'object') return value;
    if (type === 'string') return String(value as string);
    if (type === 'boolean') return value === true || value === 'true';
    return type === 'number' || type === 'integer' ? (numberIn(value) ?? value) : value;
  };
  const sound = allowed.filter((value) => retyped(value) === value);
  schema.enum = [...new Set([...sound, ...allowed.map(retyped)])];
  if (sound.length === 0) schema.isMended = true;
}

function numberIn(value: unknown): number | undefined {
  const isNumeral = typeof value === 'number' || value instanceof ExactNumber || textOf(value)?.trim();
  return isNumeral && Number.isFinite(Number(value)) ? Number(value) : undefined;
}

function isPattern(source: string): boolean {
  try {
    return Boolean(schemaRegExp(source));
  } catch {
    return false;
  }
}
