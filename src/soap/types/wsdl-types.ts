import type { Files } from '../../base/files.js';
import type { MockDefinition } from '../../model/mock-definition.js';
import {
  objectOf,
  type OperationTypes,
  propertyName,
  type ServiceTypes,
  unionOf,
} from '../../service/service-types.js';
import { groupBy } from '../../base/group-by.js';
import { type Element, leavesOf } from '../../xml/schema/components.js';
import type { SchemaModel } from '../../xml/schema/schema-model.js';
import { fieldsOf } from '../data-shape.js';
import { readWsdl } from '../wsdl/read-wsdl.js';
import { type Message, type Operation, operationsByName } from '../wsdl/wsdl.js';
import { BYTES } from './scalar-types.js';
import { SchemaTypes, TypeNames } from './schema-types.js';

const REPLY = `{
  body?: Operation['output'] | Xml | Fault<keyof Operation['faults']>;
  soapHeader?: Operation['outputHeaders'] | Xml;
}`;

/** The types of every operation of a WSDL, whichever port has it. */
export async function declare(
  path: string,
  { locations }: MockDefinition,
  files: Files,
): Promise<ServiceTypes> {
  const { ports, schemas, warnings } = await readWsdl(path, files, locations);
  const names = new TypeNames();
  const input = new SchemaTypes(schemas, names, 'Input');
  const output = new SchemaTypes(schemas, names, 'Output');

  /** A name has a variant for each port and overload. */
  function typesOf(variants: readonly Operation[]): OperationTypes {
    const outputs = variants.flatMap((variant) => variant.output ?? []);
    const faults = groupBy(
      variants.flatMap((variant) => variant.faults),
      ({ name }) => name,
    );
    const details = [...faults].map(
      ([name, same]) =>
        `${propertyName(name)}: ${unionOf(same.flatMap((fault) => bodyTypes(fault, output)))}`,
    );
    return {
      input: unionOf(variants.flatMap((variant) => bodyTypes(variant.input, input))),
      inputHeaders: headersType(
        variants.map((variant) => variant.input),
        input,
      ),
      output: unionOf(
        outputs.flatMap((message) => [
          ...bodyTypes(message, output),
          ...shorthands(message, output, schemas),
        ]),
      ),
      outputHeaders: headersType(outputs, output),
      faults: details.length > 0 ? objectOf(details) : '{}',
    };
  }

  const operations = new Map(
    [...operationsByName(ports)].map(([name, variants]) => [name, typesOf(variants)]),
  );
  const definitions = [
    `/** Data as a script reads it. */\n${input.namespace()}`,
    `/** Data as a script may write it. */\n${output.namespace()}`,
  ].join('\n\n');
  return { operations, reply: REPLY, definitions, warnings };
}

function bodyTypes({ body, problem }: Message, types: SchemaTypes): string[] {
  if (problem) return ['any'];
  const [only] = body;
  if (only && body.length === 1) return types.element(only.element);
  return [
    objectOf(body.map(({ name, element }) => `${propertyName(name)}: ${unionOf(types.element(element))}`)),
  ];
}

/** A script may skip wrappers that hold a single child, such as `return`. */
function shorthands({ body }: Message, types: SchemaTypes, schemas: SchemaModel): string[] {
  const found: string[] = [];
  const passed = new Set<Element>();
  let element = body.length === 1 ? body[0]?.element : undefined;
  while (element?.type.kind === 'complex' && !passed.has(element)) {
    passed.add(element);
    const [field, ...others] = fieldsOf(element.type, schemas);
    if (!field || others.length > 0 || leavesOf(element.type.content).length > 1) break;
    found.push(...types.field(field, element.name));
    element = field.max === 1 ? field.element : undefined;
  }
  // Bare bytes are a whole body, and not a field's value.
  return found.filter((type) => type !== BYTES);
}

/** No header is required, whatever the WSDL says. */
function headersType(messages: readonly Message[], types: SchemaTypes): string {
  const elements = messages.flatMap(({ headers }) => headers.map(({ element }) => element));
  const omitted = types.direction === 'Output' ? ['null'] : [];
  const members = [...groupBy(elements, ({ name }) => name)].map(
    ([name, same]) =>
      `${propertyName(name)}?: ${unionOf([...same.flatMap((each) => types.element(each)), ...omitted])}`,
  );
  return members.length > 0 || types.direction === 'Output' ? objectOf(members) : '{}';
}
