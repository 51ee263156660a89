import { isAbsolute } from 'node:path';
import type { CompileContext } from '../sandbox/compile-context.js';
import { atField, type FieldPath } from '../base/errors.js';
import type { Files } from '../base/files.js';
import { isRecord, type Json } from '../json/json.js';
import type { MockRequest } from '../http/request.js';
import type { SchemaSet } from '../xml/xsd/schema-set.js';
import { splitPointer } from '../model/named-file.js';
import type { Schema } from './api-schema/schema.js';
import type { JsonSchemaSet } from './json-schema-set.js';

/** What is wrong with a request's body; empty when it is valid. */
export type SchemaCheck = (request: MockRequest) => string[];

type LoadedSchema = { xsd: SchemaSet } | { json: JsonSchemaSet } | { part: Schema };

/** Compiles a mock's `schema` field. The check can be run only in a worker. */
export function compileSchemaCheck(
  schema: Json,
  field: FieldPath,
  options: { soap: boolean },
  context: CompileContext,
): Promise<SchemaCheck> {
  return atField(field, async (): Promise<SchemaCheck> => {
    const warn = (message: string): void => context.warn(field, message);
    const loaded = await (typeof schema === 'string'
      ? context.files.shared(`schema ${schema}`, (files) => load(schema, files, warn))
      : load(schema, context.files, warn));
    if (options.soap && !('xsd' in loaded)) {
      throw new Error('a SOAP mock needs an XSD, and this is a JSON Schema; name an XSD, or remove "soap"');
    }
    if (!context.inWorker) {
      context.checkInWorker();
      return () => {
        throw new Error('a schema is checked only in a worker');
      };
    }
    if ('part' in loaded) {
      const { SchemaValidator } = await import('./api-schema/schema-validator.js');
      const validator = await context.files.shared(
        'schema parts',
        () => new SchemaValidator({ direction: 'request' }),
      );
      return (request: MockRequest) => validator.violations(loaded.part, request.text);
    }
    if ('json' in loaded) {
      const validate = await (await import('./json-schema.js')).compileJsonSchema(loaded.json);
      return (request: MockRequest) => validate(request.text);
    }
    const validator = await (
      await import('../xml/xsd/compile-xsd.js')
    ).compileXsd(loaded.xsd, context.xsdEngine);
    const target = options.soap ? 'soap-payload' : 'auto';
    return (request: MockRequest) => validator.validate(request.xmlText, target);
  });
}

async function load(schema: Json, files: Files, warn: (message: string) => void): Promise<LoadedSchema> {
  if (isRecord(schema))
    return { json: await (await import('./json-schema-set.js')).loadJsonSchemaSet(files, schema) };
  if (typeof schema !== 'string' || !(isXml(schema) || isAbsolute(schema))) {
    throw new Error(
      'must be the path of an XSD or JSON Schema file, the text of an XSD, or a JSON Schema object',
    );
  }
  const [file, pointer] = isXml(schema) ? [] : splitPointer(schema);
  if (file !== undefined && pointer !== undefined)
    return (await import('./api-schema/load-part.js')).loadPart(file, pointer, files, warn);
  const { completeSchemaSet, inlineSchemaSet, readSchemaText } =
    await import('../xml/xsd/load-schema-set.js');
  if (isXml(schema)) return { xsd: inlineSchemaSet(files, schema, warn) };
  const text = readSchemaText(files, schema);
  if (isXml(text))
    return { xsd: completeSchemaSet(files, { entry: schema, documents: new Map([[schema, text]]) }, warn) };
  return { json: await (await import('./json-schema-set.js')).loadJsonSchemaSet(files, schema) };
}

function isXml(text: string): boolean {
  return /^\s*</.test(text);
}
