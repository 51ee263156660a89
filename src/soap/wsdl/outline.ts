import type { MockRequest } from '../../http/request.js';
import { namespaceOf, scanTags, type Tag } from '../../xml/scan-tags.js';
import type { QName } from '../../xml/schema/qname.js';
import { envelopeVersion } from '../../respond/envelope/version.js';

/** The start tags inside the Body of an envelope. Undefined when the text is no envelope, or has no Body. */
function bodyTags(text: string): Generator<Tag, undefined> | undefined {
  const tags = scanTags(text);
  if (!envelopeVersion(tags.next().value)) return undefined;
  for (let tag = tags.next().value; tag; tag = tags.next().value) {
    if (tag.depth === 1 && tag.name === 'Body') return tags;
  }
  return undefined;
}

/** The names of the first `most` elements in the Body. */
export function bodyNames(text: string, most: number): QName[] | undefined {
  const tags = bodyTags(text);
  if (!tags) return undefined;
  const names: QName[] = [];
  for (const tag of tags) {
    if (tag.depth < 2) break;
    if (tag.depth === 2 && names.push({ namespace: namespaceOf(tag), name: tag.name }) === most) break;
  }
  return names;
}

const firstBodyName = (request: MockRequest): QName[] | undefined => bodyNames(request.xmlText, 1);

/** The first element in the Body; an empty list for an empty Body, and undefined for no envelope. */
export function payloadName(request: MockRequest): QName[] | undefined {
  return request.view(firstBodyName);
}

/** The local names of the payload's children. */
export function parameterNames(request: MockRequest): Set<string> {
  const names = new Set<string>();
  let payloads = 0;
  for (const { depth, name } of bodyTags(request.xmlText) ?? []) {
    if (depth <= 2 && ++payloads > 1) break;
    if (depth === 3) names.add(name);
  }
  return names;
}
