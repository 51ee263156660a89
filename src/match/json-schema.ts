import { Ajv, type ErrorObject, MissingRefError, type Options, type ValidateFunction } from 'ajv';
import { messageOf, TextSyntaxError } from '../base/errors.js';
import { parseJson } from '../json/parse-json.js';
import { describeViolations, MOST_VIOLATIONS } from '../xml/violations.js';
import { correctedForAjv, NULLABLE_MARK } from './json-schema-corrections.js';
import { addFormats } from './json-schema-formats.js';
import { ExactBody, useExactKeywords, withRoundedNumbers } from './json-schema-keywords.js';
import { type JsonSchemaSet, type SchemaObject, subschemasOf } from './json-schema-set.js';
import { schemaRegExp } from './regex/schema-regexp.js';

type AjvClass = new (options: Options) => Ajv;

/** Gathering every error is quadratic in their number, so a longer body gets only its first. */
const LONGEST_FULLY_REPORTED = 256 * 1024;

export const AJV_OPTIONS: Options = {
  strict: false,
  logger: false,
  ownProperties: true,
  validateSchema: false,
  code: { regExp: Object.assign((pattern: string) => schemaRegExp(pattern), { code: 'regExp' }) },
};

/** Compiling a meta-schema is slow, so one instance of each draft checks all schemas, and keeps none. */
const schemaCheckers = new Map<AjvClass, Ajv>();

/**
 * Gives a function from a body's text to what is wrong with it. For workers only: a pattern can be slow.
 * @throws when the schema is not valid.
 */
export async function compileJsonSchema(set: JsonSchemaSet): Promise<(text: string) => string[]> {
  const Draft = await draftOf(set);
  const checker = schemaCheckers.get(Draft) ?? new Draft(AJV_OPTIONS);
  schemaCheckers.set(Draft, checker);
  const documents = correctedForAjv(set).map((document) => ({
    ...document,
    schema: withRoundedNumbers(document.schema) as SchemaObject,
  }));
  for (const { name, schema } of documents) {
    if (checker.validateSchema(schema)) continue;
    const [first] = checker.errors ?? [];
    throw new Error(`${name} is not a valid JSON Schema: ${first ? describe(first) : 'no reason given'}`);
  }
  const findAll = compile(Draft, documents, true);
  let findFirst: ValidateFunction | undefined;

  return (text) =>
    violationsIn(text, (isLong) => (isLong ? (findFirst ??= compile(Draft, documents, false)) : findAll));
}

/** What is wrong with a JSON text. For a long one, `validatorFor` must give a function that stops at the first fault. */
export function violationsIn(text: string, validatorFor: (isLong: boolean) => ValidateFunction): string[] {
  const validate = validatorFor(text.length > LONGEST_FULLY_REPORTED);
  try {
    if (validate.call(new ExactBody(text), parseBody(text))) return [];
  } catch (error) {
    if (error instanceof RangeError) return ['the JSON is nested too deeply to be validated'];
    if (!(error instanceof TextSyntaxError)) throw error;
    return [
      text.trim() ? `line ${error.line}, column ${error.column}: ${error.message}` : 'the body is empty',
    ];
  }
  const errors = (validate.errors ?? [])
    .filter(({ keyword, parentSchema }) => keyword !== 'if' || !parentSchema?.[NULLABLE_MARK])
    .slice(0, MOST_VIOLATIONS + 1);
  validate.errors = null;
  return describeViolations(errors.map((error) => ({ message: describe(error) })));
}

/** Each schema has an ajv of its own, so two mocks may use one `$id`. */
function compile(Draft: AjvClass, documents: JsonSchemaSet, allErrors: boolean): ValidateFunction {
  const ajv = new Draft({ ...AJV_OPTIONS, allErrors, passContext: true, verbose: true });
  addFormats(ajv);
  useExactKeywords(ajv);
  ajv.removeKeyword('id');
  try {
    for (const { uri, schema } of documents) ajv.addSchema(schema, uri);
    return ajv.getSchema(documents[0]?.uri ?? '') as ValidateFunction;
  } catch (error) {
    if (!(error instanceof MissingRefError))
      throw new Error(`the schema does not compile: ${messageOf(error)}`);
    const remedy = /^https?:/.test(error.missingSchema)
      ? '; schemas are never fetched, so refer to a local copy'
      : '';
    throw new Error(`$ref "${error.missingRef.replace('mockwright:/inline', '')}" leads nowhere${remedy}`);
  }
}

async function draftOf(set: JsonSchemaSet): Promise<AjvClass> {
  const declared = set[0]?.schema.$schema;
  const name = typeof declared === 'string' ? declared : '';
  if (/draft-0[0-3]/.test(name)) throw new Error(`${name} is too old; drafts 4 to 2020-12 are supported`);
  if (/draft-0[4-7]/.test(name)) return Ajv;
  // With no draft named, 2019-09 reads the most: it has both the older tuples and the newer keywords.
  const usesPrefixItems = set.some(({ schema }) =>
    subschemasOf(schema).some((part) => 'prefixItems' in part),
  );
  if (name.includes('2020-12') || usesPrefixItems) return (await import('ajv/dist/2020.js')).Ajv2020;
  return (await import('ajv/dist/2019.js')).Ajv2019;
}

function parseBody(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // This one throws with the position.
    return parseJson(text);
  }
}

function describe({ instancePath, message, params }: ErrorObject): string {
  const detail: unknown =
    params.additionalProperty ?? params.unevaluatedProperty ?? params.allowedValues ?? params.allowedValue;
  return `${instancePath || '/'}: ${message}${detail === undefined ? '' : `: ${JSON.stringify(detail)}`}`;
}
