import { pathToFileURL } from 'node:url';
import type { Files } from '../../base/files.js';
import { listOf } from '../../base/list-of.js';
import { nearestWord } from '../../base/nearest-word.js';
import { isRecord } from '../../json/json.js';
import { type JsonSchemaSet, loadJsonSchemaSet } from '../json-schema-set.js';
import { Documents, nodeOf } from './documents.js';
import { Schemas } from './read-schemas.js';
import type { Schema } from './schema.js';

/** The schema at a JSON pointer of an OpenAPI file, or of a JSON Schema, which keeps the rules of its own draft. */
export async function loadPart(
  file: string,
  pointer: string,
  files: Files,
  warn: (message: string) => void,
): Promise<{ part: Schema } | { json: JsonSchemaSet }> {
  const documents = await files.shared(`documents ${file}`, (shared) => new Documents(file, shared));
  const found = documents.at(pointer);
  if (!isRecord(found) && typeof found !== 'boolean') {
    const cut = pointer.lastIndexOf('/');
    const siblings = Object.keys(nodeOf(documents.at(pointer.slice(0, cut))));
    const nearest = nearestWord(pointer.slice(cut + 1), siblings);
    const others = siblings.length > 0 ? `there are ${listOf(siblings)}` : 'check the pointer';
    throw new Error(
      `${file} has no schema at #${pointer}; ${nearest ? `did you mean "${nearest}"?` : others}`,
    );
  }
  const { openapi, swagger, $schema } = documents.root;
  if ((openapi ?? swagger) === undefined)
    return {
      json: await loadJsonSchemaSet(files, { $schema, $ref: `${pathToFileURL(file).href}#${pointer}` }),
    };
  await files.shared(`warnings ${file}`, () => documents.warnings.forEach((each) => warn(each)));
  return { part: new Schemas(documents).of(found) };
}
