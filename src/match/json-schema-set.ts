import { pathToFileURL } from 'node:url';
import { decodeFile } from '../http/charset.js';
import { formatProblem, messageOf, TextSyntaxError } from '../base/errors.js';
import type { Files } from '../base/files.js';
import { isRecord, numberFromDigits, stringifyJson } from '../json/json.js';
import { parseJson } from '../json/parse-json.js';
import { isRemote, resolvePath } from '../xml/xsd/schema-set.js';

export type SchemaObject = Record<string, unknown>;

/** A JSON Schema and the files that it refers to. A `$ref` to a file has become that file's `uri`. */
export type JsonSchemaSet = readonly { name: string; uri: string; schema: SchemaObject }[];

const HOLDS_DATA = new Set(['const', 'enum', 'default', 'example', 'examples']);
const HOLDS_NAMED_SCHEMAS =
  /^(?:properties|patternProperties|definitions|\$defs|dependencies|dependentSchemas|schemas)$/;

/** `source` is an absolute path or the schema itself, which is left as it is. Nothing is fetched. */
export async function loadJsonSchemaSet(files: Files, source: string | SchemaObject): Promise<JsonSchemaSet> {
  const entry =
    typeof source === 'string'
      ? await read(files, source)
      : { name: 'the inline schema', uri: 'mockwright:/inline', schema: plainCopy(source) };
  const documents = new Map([[entry.name, entry]]);
  for (const document of documents.values()) {
    const parts = subschemasOf(document.schema);
    const ids = parts.map(({ $id, id }) => $id ?? id).filter((id) => typeof id === 'string');
    for (const part of parts) {
      if (typeof part.$ref !== 'string') continue;
      const [location = '', fragment = ''] = part.$ref.split('#');
      const isEmbedded = ids.some((id) =>
        `/${id}`.replace(/#$/, '').endsWith(`/${location.replace(/^\.?\//, '')}`),
      );
      if (!location || isEmbedded || isRemote(location)) continue;
      if (
        document.schema === entry.schema &&
        typeof source !== 'string' &&
        !/^(?:file:|[a-z]:)?[/\\]/i.test(location)
      ) {
        throw new Error(
          `an inline schema has no folder to find "${location}" in; save it as a file, and name that`,
        );
      }
      const path = resolvePath(document.name, location);
      try {
        const target = documents.get(path) ?? (await read(files, path));
        documents.set(path, target);
        part.$ref = `${target.uri}#${fragment}`;
      } catch (error) {
        throw new Error(`${document.name} refers to "${location}": ${messageOf(error)}`);
      }
    }
  }
  return [...documents.values()];
}

/** Every object in a schema that may itself be a schema, under unknown keywords too. */
export function subschemasOf(value: unknown, found: SchemaObject[] = []): SchemaObject[] {
  if (Array.isArray(value)) for (const item of value) subschemasOf(item, found);
  if (!isRecord(value)) return found;
  found.push(value);
  for (const [keyword, held] of Object.entries(value)) {
    if (HOLDS_DATA.has(keyword)) continue;
    subschemasOf(HOLDS_NAMED_SCHEMAS.test(keyword) && isRecord(held) ? Object.values(held) : held, found);
  }
  return found;
}

async function read(files: Files, file: string): Promise<JsonSchemaSet[number]> {
  const bytes = files.read(file);
  try {
    const text = decodeFile(bytes);
    if (!text.trim()) throw new Error('the file is empty');
    const schema = /^\s*\{/.test(text) && !/\.ya?ml$/i.test(file) ? parseJson(text) : await parseYaml(text);
    if (!isRecord(schema)) throw new Error('it is neither an XSD nor a JSON Schema, which must be an object');
    return { name: file, uri: pathToFileURL(file).href, schema: plainCopy(schema) };
  } catch (error) {
    const position = error instanceof TextSyntaxError ? { line: error.line, column: error.column } : {};
    throw new Error(formatProblem({ file, ...position, message: messageOf(error) }));
  }
}

const keepDigits = (_key: unknown, value: unknown): unknown =>
  typeof value === 'bigint' ? numberFromDigits(String(value)) : value;

async function parseYaml(text: string): Promise<unknown> {
  const { parse, YAMLParseError } = await import('yaml');
  try {
    return parse(text.replace(/\r\n?/g, '\n'), keepDigits, {
      merge: true,
      logLevel: 'error',
      intAsBigInt: true,
    });
  } catch (error) {
    if (!(error instanceof YAMLParseError) || !error.linePos) throw error;
    const [{ line, col }] = error.linePos;
    throw new TextSyntaxError(`not valid JSON or YAML: ${error.message.split(' at line ')[0]}`, line, col);
  }
}

function plainCopy(schema: SchemaObject): SchemaObject {
  return parseJson(stringifyJson(schema)) as SchemaObject;
}
