import type { MockRequest } from '../../http/request.js';
import type { InputSource } from '../../sandbox/input-plan.js';
import { ANY_TYPE, BUILTIN_TYPES } from '../../xml/schema/builtins.js';
import { type Element, leavesOf, type Type } from '../../xml/schema/components.js';
import { keyOf } from '../../xml/schema/qname.js';
import type { SchemaModel } from '../../xml/schema/schema-model.js';
import type { Message, Operation, Wsdl } from '../wsdl/wsdl.js';
import { attributeKey, derivedTypes, fieldsOf, textFormOf, wrappedField } from '../data-shape.js';
import type { ElementPlan, MessagePlan, SoapPlan, TypePlan } from './soap-plan.js';

/** Each WSDL has one plan, for all its mocks. */
const planned = new WeakMap<Wsdl, { plan: InputSource['plan']; numbers: Map<Operation, number> }>();

export function inputSource(
  wsdl: Wsdl,
  operationFor: (request: MockRequest) => Operation | undefined,
): InputSource {
  const known = planned.get(wsdl) ?? planFor(wsdl);
  planned.set(wsdl, known);
  return {
    plan: known.plan,
    describe(request) {
      const operation = operationFor(request);
      return operation && known.numbers.get(operation);
    },
  };
}

function planFor({ ports, schemas }: Wsdl) {
  const operations = [...new Set(ports.flatMap((port) => port.operations))];
  const plan = new Planner(schemas).plan(operations.map(({ input }) => input));
  return {
    plan: { library: 'soap-input', json: JSON.stringify(plan) },
    numbers: new Map(operations.map((operation, at) => [operation, at])),
  };
}

class Planner {
  readonly #numbers = new Map<Type, number>([[ANY_TYPE, 0]]);

  constructor(private readonly schemas: SchemaModel) {}

  plan(inputs: readonly Message[]): SoapPlan {
    const messages = inputs.map((input) => this.#message(input));
    const globalElements = Object.fromEntries(
      this.schemas
        .globalElements()
        .map((element) => [keyOf(element), this.#element(element, keyOf(element))]),
    );
    const namedTypes = Object.fromEntries([
      ...[...BUILTIN_TYPES].map(([name, type]) => [name, this.#number(type)] as const),
      ...this.schemas
        .globalTypes()
        .flatMap((type) => (type.name ? [[keyOf(type.name), this.#number(type)] as const] : [])),
    ]);
    const types: TypePlan[] = [];
    // Iterating a Map reaches the entries that are added on the way.
    for (const type of this.#numbers.keys()) types.push(this.#type(type));
    return { messages, types, namedTypes, globalElements };
  }

  #message({ body, headers, problem }: Message): MessagePlan {
    return {
      body: problem ? undefined : body.map(({ element, name }) => this.#element(element, name)),
      headers: headers.map(({ element }) => this.#element(element, element.name)),
      isEncoded: body.some(({ encoding }) => encoding),
    };
  }

  #type(type: Type): TypePlan {
    if (type === ANY_TYPE) return { anyAttribute: true, anyElement: true };
    const subtypes = [...derivedTypes(type, this.schemas)];
    const derived =
      subtypes.length > 0
        ? Object.fromEntries(subtypes.flatMap(([given, { name }]) => (name ? [[keyOf(name), given]] : [])))
        : undefined;
    if (type.kind === 'simple') return { text: textFormOf(type), derived };
    const { array, anyAttribute } = type;
    if (array) return { array: { item: this.#element(array.item, 'item'), dimensions: array.dimensions } };
    const text = type.text && textFormOf(type.text);
    if (text && type.attributes.length === 0 && !anyAttribute) return { text, derived };
    const fields = fieldsOf(type, this.schemas);
    return {
      text,
      elements: fields.map(({ element, key, max, isAlternative }) => ({
        ...this.#element(element, key),
        list: max <= 1 ? undefined : isAlternative ? 'if sent' : 'always',
      })),
      attributes: type.attributes.map((attribute) => ({
        namespace: attribute.namespace,
        name: attribute.name,
        key: attributeKey(attribute, fields),
        form: textFormOf(attribute.type),
      })),
      anyAttribute: anyAttribute || undefined,
      anyElement: leavesOf(type.content).some(({ kind }) => kind === 'any') || undefined,
      isWrapper: wrappedField(type, this.schemas) && true,
      derived,
    };
  }

  #element(element: Element, key: string): ElementPlan {
    const { namespace, name, type } = element;
    return { namespace, name, key, type: this.#number(type), default: element.fixed ?? element.default };
  }

  #number(type: Type): number {
    const number = this.#numbers.get(type) ?? this.#numbers.size;
    this.#numbers.set(type, number);
    return number;
  }
}
