import type { Files } from '../base/files.js';
import { isJsonType } from '../http/media-type.js';
import { stringifyJson } from '../json/json.js';
import { SchemaValidator } from '../match/api-schema/schema-validator.js';
import {
  type Direction,
  ONE_SCHEMA,
  type Schema,
  SCHEMA_LISTS,
  SCHEMA_MAPS,
} from '../match/api-schema/schema.js';
import type { MockDefinition } from '../model/mock-definition.js';
import { specificationFlaws } from './check-specification.js';
import type { Content, Parameter } from './read/api.js';
import { readApi } from './read/read-api.js';
import { typedValue } from './request/typed-value.js';

const MOST_REASONS = 3;

/** The flaws that only reading every operation finds, which a start has no time for: above all, wrong examples. */
export async function findFlaws(
  path: string,
  { locations }: MockDefinition,
  files: Files,
): Promise<string[]> {
  const { operations, documents } = await readApi(path, files, locations);
  const flaws: string[] = [];
  const validators = {
    request: new SchemaValidator({ direction: 'request' }),
    response: new SchemaValidator({ direction: 'response' }),
  };
  const check = (place: () => string, schema: Schema, example: unknown, direction: Direction): void => {
    const reasons = validators[direction].violations(schema, stringifyJson(example));
    if (reasons.length > 0)
      flaws.push(`${place()} breaks its schema: ${reasons.slice(0, MOST_REASONS).join('; ')}`);
  };

  const seen = new Set<Schema>();
  const checkSchemas = (start: Schema, direction: Direction): void => {
    const pending = [start];
    for (const schema of pending) {
      if (seen.has(schema)) continue;
      seen.add(schema);
      for (const example of schema.examples ?? [])
        check(() => `${documents.placeOf(schema.source)}: the example`, schema, example, direction);
      const inner = [
        schema.ref?.(),
        ...ONE_SCHEMA.map((key) => schema[key]),
        ...[...SCHEMA_LISTS, ...SCHEMA_MAPS].flatMap((key) => [...(schema[key]?.values() ?? [])]),
      ];
      for (const each of inner) if (each) pending.push(each);
    }
  };

  const checkAll = (place: string, holder: Content | Parameter, direction: Direction): void => {
    const { schema, examples } = holder;
    checkSchemas(schema, direction);
    for (const [name, example] of examples) {
      // Such text is the message itself: XML, say.
      if ('type' in holder && typeof example === 'string' && !isJsonType(holder.type)) continue;
      const value = 'in' in holder ? typedValue(example, schema) : example;
      check(() => `${place}: the example${name && ` "${name}"`}`, schema, value, direction);
    }
  };

  for (const { route, messages } of operations) {
    const { parameters, body, responses } = messages();
    for (const [status, { contents, headers }] of responses) {
      const place = `${route}, response ${status.toLowerCase()}`;
      for (const content of contents) checkAll(`${place}, ${content.type}`, content, 'response');
      for (const header of headers) checkAll(`${place}, header "${header.name}"`, header, 'response');
    }
    for (const parameter of parameters)
      checkAll(`${route}, parameter "${parameter.name}"`, parameter, 'request');
    for (const content of body?.contents ?? [])
      checkAll(`${route}, request, ${content.type}`, content, 'request');
  }
  return [
    ...(await specificationFlaws(documents)),
    ...documents.schemaFlaws.map(([node, message]) => `${documents.placeOf(node)}: ${message}`),
    ...flaws,
  ];
}
