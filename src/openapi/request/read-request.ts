import { isJsonType } from '../../http/media-type.js';
import type { MultiMap } from '../../http/multi-map.js';
import { type Part, partText } from '../../http/multipart.js';
import type { MockRequest } from '../../http/request.js';
import { parseUrlEncoded, percentDecode, rawQueryOf } from '../../http/url-parts.js';
import { nodeOf, textOf } from '../../match/api-schema/documents.js';
import { keywordOf, type Schema } from '../../match/api-schema/schema.js';
import type { Content, Field, Location, Parameter } from '../read/api.js';
import { covers } from '../response/negotiate.js';
import type { Route } from '../router.js';
import { readField, type Source } from './read-field.js';
import { itemSchema, jsonOrText, possibleTypes, propertyNamesOf, propertySchema } from './typed-value.js';

const asItIs = (text: string): string => text;

/** The typed values of the parameters that were sent. */
export function readParameters(
  { operation, rawParams }: Route,
  request: MockRequest,
): Map<Parameter, unknown> {
  const { parameters, security } = operation.messages();
  const namesIn = (location: Location): Set<string> =>
    new Set(
      [...parameters, ...security.flat()].filter((each) => each.in === location).map(({ name }) => name),
    );
  let query: Source | undefined;

  function sourceOf({ in: location, name }: Parameter): Source {
    if (location === 'path')
      return { values: new Map([[name, [rawParams.get(name) ?? '']]]), decode: percentDecode };
    if (location === 'header') return headerSource(name, request.headers.get(name.toLowerCase()));
    if (location === 'cookie') return { values: request.cookies, decode: asItIs, taken: namesIn(location) };
    return (query ??= { values: rawQuery(request), decode: percentDecode, taken: namesIn(location) });
  }

  const values = new Map<Parameter, unknown>();
  for (const parameter of parameters) {
    const value = readField(parameter, sourceOf(parameter));
    if (value !== undefined) values.set(parameter, value);
  }
  return values;
}

export const headerSource = (name: string, lines: readonly string[] | undefined): Source => ({
  values: new Map(lines && [[name, [lines.join(',')]]]),
  decode: (text) => text.trim(),
});

/** With decoded names, and values as they were sent. */
function rawQuery({ data }: MockRequest): MultiMap {
  const values: MultiMap = new Map();
  for (const [key, texts] of parseUrlEncoded(rawQueryOf(data.url), asItIs))
    values.set(percentDecode(key), [...(values.get(percentDecode(key)) ?? []), ...texts]);
  return values;
}

/** What the operation declares for the request's Content-Type. An exact type goes before one with `*`. */
export function contentFor(contents: readonly Content[], type: string): Content | undefined {
  return (
    contents.find((each) => each.type === type) ??
    contents.find((each) => each.type !== '*/*' && covers(each.type, type)) ??
    contents.find((each) => each.type === '*/*')
  );
}

export const isFormType = (type: string): boolean =>
  type === 'application/x-www-form-urlencoded' || type === 'multipart/form-data';

/** The typed fields of a form. `file` gives the value of an uploaded file. Undefined when the form is malformed. */
export function readForm(
  { schema, encoding }: Content,
  request: MockRequest,
  file: (part: Part, schema: Schema) => unknown,
): Record<string, unknown> | undefined {
  const { form, parts } = request;
  if (!form) return undefined;
  const declared = propertyNamesOf(schema);
  const source = { values: form, decode: asItIs, taken: new Set(declared) };
  const members = new Map<string, unknown>();
  const spread = new Set<string>();

  const read = (name: string): void => {
    const { style, explode } = nodeOf(encoding[name]);
    const field: Field = {
      name,
      schema: propertySchema(schema, name),
      style: textOf(style) ?? 'form',
      explode: typeof explode === 'boolean' ? explode : style === undefined || style === 'form',
    };
    const own = parts?.filter((part) => part.name === name) ?? [];
    const value = fromParts(own, field.schema, file) ?? readField(field, source);
    if (value === undefined) return;
    members.set(name, value);
    if (!form.has(name)) for (const key of Object.keys(nodeOf(value))) spread.add(key);
  };

  declared.forEach(read);
  const others = [...form.keys()].map((key) =>
    source.taken.has(key) ? key : key.replace(/(?<=.)\[.*\]$/s, ''),
  );
  for (const name of new Set(others)) if (!source.taken.has(name) && !spread.has(name)) read(name);
  return Object.fromEntries(members);
}

/** Undefined for parts that are plain text fields. */
function fromParts(
  parts: readonly Part[],
  schema: Schema,
  file: (part: Part, schema: Schema) => unknown,
): unknown {
  const [first] = parts;
  if (!first) return undefined;
  const isList = possibleTypes(schema).has('array');
  const one = isList ? itemSchema(schema) : schema;
  const isBinary = keywordOf(one, 'format') === 'binary';
  const isData = [...possibleTypes(one)].some((type) => type !== 'string' && type !== 'null');
  let values: unknown[];
  if (
    !isBinary &&
    isJsonType(first.contentType?.split(';')[0] ?? '') &&
    (isData || first.filename === undefined)
  )
    values = parts.flatMap((part) => (isList ? jsonOrText(partText(part)) : [jsonOrText(partText(part))]));
  else if (isBinary || (first.filename !== undefined && !isData))
    values = parts.map((part) => file(part, one));
  else return undefined;
  return isList || values.length > 1 ? values : values[0];
}
