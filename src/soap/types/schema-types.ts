import { blockOf, propertyName, quoted, unionOf } from '../../service/service-types.js';
import { ANY_TYPE } from '../../xml/schema/builtins.js';
import {
  type ComplexType,
  type Element,
  leavesOf,
  type SimpleType,
  type Type,
} from '../../xml/schema/components.js';
import type { SchemaModel } from '../../xml/schema/schema-model.js';
import { attributeKey, derivedTypes, type Field, fieldsOf, wrappedField } from '../data-shape.js';
import { type Direction, listType, scalarTypes } from './scalar-types.js';

/** One schema type can need several declarations: its fields, the list that it wraps, and its union with derived types. */
type Form = 'own' | 'list' | 'any';

/** Names the declarations, so that a type has one name in both directions. */
export class TypeNames {
  readonly #names = new Map<Type, Partial<Record<Form, string>>>();
  readonly #uses = new Map<string, number>();
  readonly #taken = new Set<string>();

  of(type: Type, form: Form, hint: string): string {
    const known = this.#names.get(type) ?? {};
    this.#names.set(type, known);
    return (known[form] ??= this.#free(
      `${form === 'any' ? 'Any' : ''}${pascalCase(type.name?.name ?? hint)}`,
    ));
  }

  #free(wanted: string): string {
    let name = wanted;
    while (this.#taken.has(name)) {
      const number = (this.#uses.get(wanted) ?? 1) + 1;
      this.#uses.set(wanted, number);
      name = `${wanted}${number}`;
    }
    this.#taken.add(name);
    return name;
  }
}

/** With a capital, no name is a keyword. */
function pascalCase(name: string): string {
  const words = name.match(/\p{ID_Continue}+/gu) ?? [];
  const joined = words.map((word) => word.replace(/^./u, (first) => first.toUpperCase())).join('');
  return /^[\p{ID_Start}_]/u.test(joined) ? joined : `_${joined}`;
}

/** The TypeScript types of a schema's data in one direction. Methods give a type as the alternatives of a union. */
export class SchemaTypes {
  /** Each is written only at the end, since types refer to each other in circles and in long chains. */
  readonly #declarations = new Map<string, (name: string) => string>();

  constructor(
    private readonly schemas: SchemaModel,
    private readonly names: TypeNames,
    readonly direction: Direction,
  ) {}

  /** The declarations of all the types that were asked for. */
  namespace(): string {
    const lines: string[] = [];
    // Iterating a Map reaches the entries that are added on the way.
    for (const [name, write] of this.#declarations) lines.push(write(name));
    return `export namespace ${this.direction} ${blockOf(lines)}`;
  }

  /** `holder` is the name of the type that has the element. Without one, it is a message's part. */
  element({ type, name, global, nillable }: Element, holder?: string): string[] {
    const hint = holder === undefined || global ? name : `${holder} ${name}`;
    return [...this.#type(type, hint, holder !== undefined), ...(nillable ? ['null'] : [])];
  }

  field({ element, max }: Field, holder: string): string[] {
    const types = this.element(element, holder);
    return max > 1 ? [listType(types, this.direction)] : types;
  }

  #type(type: Type, hint: string, unwraps: boolean): string[] {
    if (type === ANY_TYPE) return ['any'];
    if (type.kind === 'simple') return this.#simple(type);
    const { array } = type;
    if (array) {
      const rows = (name: string, depth: number): string =>
        listType(depth > 1 ? [rows(name, depth - 1)] : this.element(array.item, name), this.direction);
      return [this.#alias(type, 'list', hint, (name) => [rows(name, array.dimensions)])];
    }
    const derived = derivedTypes(type, this.schemas);
    if (derived.size === 0) return this.#exactly(type, hint, unwraps);
    const isOptional = type.abstract && this.direction === 'Output';
    const subtypes = (): string[] =>
      [...derived].map(
        ([given, each]) =>
          `(${this.#object(each, hint)} & { $type${isOptional ? '?' : ''}: ${quoted(given)} })`,
      );
    const own = type.abstract ? [] : this.#exactly(type, hint, unwraps);
    // A part and a field differ only for a wrapper, whose list cannot be in the union that they share.
    if (wrappedField(type, this.schemas)) return [...own, ...subtypes()];
    const object = this.#hasFields(type) ? own[0] : undefined;
    const marked = own.map((each) =>
      each === object ? `(${each} & { $type?: ${quoted(type.name?.name ?? '')} })` : each,
    );
    return [this.#alias(type, 'any', hint, () => [...marked, ...subtypes()])];
  }

  #exactly(type: ComplexType, hint: string, unwraps: boolean): string[] {
    const wrapped = unwraps ? wrappedField(type, this.schemas) : undefined;
    if (wrapped) return [this.#alias(type, 'list', hint, (name) => this.field(wrapped, name))];
    if (!type.text) return [this.#object(type, hint)];
    if (!this.#hasFields(type)) return this.#simple(type.text);
    const mayBeBare = this.direction === 'Output' && type.attributes.every(({ required }) => !required);
    return [this.#object(type, hint), ...(mayBeBare ? this.#simple(type.text) : [])];
  }

  #hasFields({ text, attributes, anyAttribute }: ComplexType): boolean {
    return !text || attributes.length > 0 || anyAttribute === true;
  }

  #simple(type: SimpleType): string[] {
    const types = scalarTypes(type, this.direction);
    return type.name && type.facets.enumeration ? [this.#alias(type, 'own', '', () => types)] : types;
  }

  #object(type: ComplexType, hint: string): string {
    return this.#declare(
      type,
      'own',
      hint,
      (name) => `interface ${name} ${blockOf(this.#members(type, name))}`,
    );
  }

  #members(type: ComplexType, holder: string): string[] {
    const isOutput = this.direction === 'Output';
    const member = (key: string, isOptional: boolean, types: string[]): string =>
      `${propertyName(key)}${isOptional ? '?' : ''}: ${unionOf(isOptional && isOutput ? [...types, 'undefined'] : types)};`;
    const fields = fieldsOf(type, this.schemas);
    const members = [
      ...fields.map((field) =>
        member(field.key, this.#isOptional(field), [
          ...this.field(field, holder),
          ...(isOutput && field.min === 0 ? ['null'] : []),
        ]),
      ),
      ...type.attributes.map((attribute) => {
        const isOptional = !attribute.required || (isOutput && attribute.fixed !== undefined);
        return member(attributeKey(attribute, fields), isOptional, this.#simple(attribute.type));
      }),
    ];
    if (type.text) members.push(member('#text', false, this.#simple(type.text)));
    else if (type.mixed) members.push(member('#text', true, ['string']));
    if (type.anyAttribute) members.push('[attribute: `@${string}`]: any;');
    if (leavesOf(type.content).some(({ kind }) => kind === 'any'))
      members.push(`[element: ${fields.length > 0 ? '`{${string}`' : 'string'}]: any;`);
    // An interface without members would accept any value.
    return members.length > 0 ? members : ['$type?: string;'];
  }

  #isOptional({ element, min, max, isAlternative }: Field): boolean {
    if (this.direction === 'Input') return min === 0 && (max <= 1 || isAlternative);
    const isFilledIn = element.nillable || (element.fixed ?? element.default) !== undefined;
    return min === 0 || isFilledIn;
  }

  #alias(type: Type, form: Form, hint: string, types: (name: string) => string[]): string {
    return this.#declare(type, form, hint, (name) => `type ${name} = ${unionOf(types(name))};`);
  }

  #declare(type: Type, form: Form, hint: string, write: (name: string) => string): string {
    const name = this.names.of(type, form, hint);
    if (!this.#declarations.has(name)) this.#declarations.set(name, write);
    return `${this.direction}.${name}`;
  }
}
