import { isRecord, stringifyJson } from '../json/json.js';
import { parseJson } from '../json/parse-json.js';
import { percentDecode } from '../http/url-parts.js';
import { replaceByReference, settleAnchors } from './json-schema-anchors.js';
import { pointerKey } from './json-schema-keywords.js';
import { type JsonSchemaSet, type SchemaObject, subschemasOf } from './json-schema-set.js';

/** Beside `type`, these can refuse a `null`. */
const APPLY_TO_NULL = /^(?:\$(?:ref|dynamicRef|recursiveRef)|allOf|anyOf|oneOf|not|if|then|else|enum|const)$/;
const STAY_BESIDE_REF = /^(?:\$(?:ref|id|schema|defs)|definitions|nullable)$/;
const IGNORED = 'x-ignored-beside-ref';

/** Marks the `if` that stands for `nullable`, whose own error tells the user nothing. */
export const NULLABLE_MARK = 'x-nullable-wrapper';

/** Copies in which ajv reads what the standard means, and without the forms of draft 4 and OpenAPI 3.0 that it refuses. */
export function correctedForAjv(set: JsonSchemaSet): JsonSchemaSet {
  const documents = set.map((each) => ({
    ...each,
    schema: parseJson(stringifyJson(each.schema)) as SchemaObject,
  }));
  const usualDraft = documents[0]?.schema.$schema;
  for (const { schema } of documents) {
    const draft = String(schema.$schema ?? usualDraft);
    for (const part of subschemasOf(schema)) {
      modernise(part, draft);
      if (typeof part.$ref === 'string' && /draft-0[4-7]/.test(draft)) ignoreSiblings(part, part === schema);
    }
  }
  settleAnchors(documents);
  const parts = documents.flatMap(({ schema }) => subschemasOf(schema).map((part) => ({ part, schema })));
  // ajv forgets what an `if` without `then` has evaluated, and remembers it for `anyOf`.
  if (parts.some(({ part }) => 'unevaluatedProperties' in part || 'unevaluatedItems' in part))
    for (const { part } of parts)
      if ('if' in part && !('then' in part))
        part.allOf = [part.allOf ?? [], { anyOf: [part.if, { minItems: 0 }] }].flat();
  const references = parts.map(({ part, schema }) => ({ part: allowNull(part), schema }));
  for (const { part, schema } of references) {
    if (typeof part.$ref !== 'string') continue;
    const [, location, pointer] = /^([^#]*)#\/(.*)$/s.exec(part.$ref) ?? [];
    const root = location
      ? documents.find((each) => each.uri === location || each.schema.$id === location)?.schema
      : schema;
    if (root && pointer) part.$ref = `${location}#/${followMoves(root, pointer)}`;
  }
  // ajv loops for ever on an inner `$id` that has only a `$ref` beside it.
  for (const { part, schema } of references)
    if (part !== schema && typeof part.$id === 'string' && typeof part.$ref === 'string')
      replaceByReference(part, '$ref', part.$ref);
  return documents;
}

function modernise(part: SchemaObject, draft: string): void {
  if (draft.includes('draft-04') && typeof part.id === 'string') part.$id ??= part.id;
  for (const [exclusive, bound] of [
    ['exclusiveMinimum', 'minimum'],
    ['exclusiveMaximum', 'maximum'],
  ] as const) {
    if (part[exclusive] === true && bound in part) part[exclusive] = part[bound];
    else if (typeof part[exclusive] === 'boolean') delete part[exclusive];
  }
  delete part.$schema;
  // It would make ajv answer with a promise, which reads as "valid".
  delete part.$async;
}

/** They are kept under a keyword that nobody knows, since a pointer may lead into them. */
function ignoreSiblings(part: SchemaObject, isRoot: boolean): void {
  if (!isRoot && !String(part.$ref).startsWith('#')) delete part.$id;
  const siblings = takeOut(part, (key) => !STAY_BESIDE_REF.test(key));
  if (siblings) part[IGNORED] = siblings;
}

/** ajv lets `nullable` widen only `type`. Gives the object that now holds the part's `$ref`. */
function allowNull(part: SchemaObject): SchemaObject {
  const isNullable = part.nullable === true;
  if (!Array.isArray(part.nullable) && !(isNullable && 'type' in part)) delete part.nullable;
  const rest = isNullable ? takeOut(part, (key) => APPLY_TO_NULL.test(key)) : undefined;
  if (rest) Object.assign(part, { [NULLABLE_MARK]: true, if: { type: 'null' }, else: rest });
  return rest ?? part;
}

function takeOut(part: SchemaObject, isTaken: (key: string) => boolean): SchemaObject | undefined {
  const taken = Object.entries(part).filter(([key]) => isTaken(key));
  for (const [key] of taken) delete part[key];
  return taken.length > 0 ? Object.fromEntries(taken) : undefined;
}

/** The pointer to where its target is now. */
function followMoves(root: SchemaObject, pointer: string): string {
  let value: unknown = root;
  const steps = pointer.split('/').flatMap((step) => {
    const key = pointerKey(percentDecode(step));
    const path = [key];
    if (isRecord(value) && isRecord(value[IGNORED]) && key in value[IGNORED]) path.unshift(IGNORED);
    else if (isRecord(value) && value[NULLABLE_MARK] && APPLY_TO_NULL.test(key)) path.unshift('else');
    for (const each of path) value = (value as SchemaObject | undefined)?.[each];
    return [...path.slice(0, -1), step];
  });
  return steps.join('/');
}
