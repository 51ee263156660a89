import { type JsonSchemaSet, type SchemaObject, subschemasOf } from './json-schema-set.js';

/**
 * ajv finds no anchor on a file's root, and takes a `$dynamicRef` for the root unless it has passed the anchor.
 * So each reference whose target does not depend on the way there becomes a plain one.
 */
export function settleAnchors(documents: JsonSchemaSet): void {
  const [entry] = documents;
  // A resource is a file, or a part with an `$id`. Inner ones come later, and so win.
  const resourceOf = new Map<SchemaObject, SchemaObject>();
  for (const { schema } of documents)
    for (const resource of subschemasOf(schema).filter(
      (part) => part === schema || typeof part.$id === 'string',
    ))
      for (const part of subschemasOf(resource)) resourceOf.set(part, resource);
  const parts = [...resourceOf.keys()];

  for (const [part, resource] of resourceOf) {
    const toRoot = (reference: string): string =>
      [resource.$anchor, resource.$dynamicAnchor].some(
        (name) => typeof name === 'string' && reference === `#${name}`,
      )
        ? '#'
        : reference;
    if (typeof part.$ref === 'string') part.$ref = toRoot(part.$ref);
    if (part.$recursiveRef === '#' && resource.$recursiveAnchor !== true)
      replaceByReference(part, '$recursiveRef', '#');
    if (typeof part.$dynamicRef !== 'string') continue;
    const [location, name] = part.$dynamicRef.split('#');
    const anchors = parts.filter((each) => name !== undefined && each.$dynamicAnchor === name);
    const outermost = anchors.find((each) => resourceOf.get(each) === entry?.schema);
    const isDynamic =
      anchors.length > 1 && (location !== '' || anchors.some((each) => resourceOf.get(each) === resource));
    if (!isDynamic) replaceByReference(part, '$dynamicRef', toRoot(part.$dynamicRef));
    else if (entry && outermost) {
      const base = typeof entry.schema.$id === 'string' ? entry.schema.$id.replace(/#$/, '') : entry.uri;
      replaceByReference(part, '$dynamicRef', outermost === entry.schema ? base : `${base}#${name}`);
    }
  }
}

/** Puts a plain reference in `allOf`, since the part may have a `$ref` already. */
export function replaceByReference(part: SchemaObject, keyword: string, $ref: string): void {
  delete part[keyword];
  part.allOf = [part.allOf ?? [], { $ref }].flat();
}
