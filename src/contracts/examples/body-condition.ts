import { isUtf8 } from 'node:buffer';
import type { FieldsMatch, MatchDefinition, PartMatch, TextMatch } from '../../model/match-definition.js';
import type { MultiMap } from '../../http/multi-map.js';
import { type Part, partText } from '../../http/multipart.js';
import type { MockRequest } from '../../http/request.js';
import type { XmlElement } from '../../xml/element.js';
import { type SoapParts, soapPartsOf } from '../../xml/soap-parts.js';
import { writeXml } from '../../xml/write-xml.js';
import { GAP, hasGap, textCondition } from './gaps.js';
import { jsonCondition } from './json-condition.js';
import { xmlIn } from './parsed-text.js';

const rootOf = (request: MockRequest): XmlElement | undefined => xmlIn(request.xmlText);

export function envelopeOf(request: MockRequest): SoapParts | undefined {
  const root = request.xmlText.includes('Envelope') ? request.view(rootOf) : undefined;
  return root && soapPartsOf(root);
}

export const payloadOf = (request: MockRequest): XmlElement | undefined => envelopeOf(request)?.payload;

/** Takes this body however it is laid out. A SOAP Header, with its nonces and timestamps, does not count. */
export function bodyCondition(request: MockRequest): MatchDefinition {
  const { json, text, parts, data } = request;
  if (data.body.length === 0) return { text: { absent: true } };
  if (json !== undefined) {
    const condition = jsonCondition(json, (value) =>
      typeof value === 'string' && hasGap(value) ? textCondition(value) : undefined,
    );
    return { json: 'equals' in condition ? condition : { strict: true, ...condition } };
  }
  const element = payloadOf(request) ?? request.view(rootOf);
  if (element) {
    const xml = writeXml(element, { indent: '  ' });
    return { xml: hasGap(xml) ? { glob: xml.replace(GAP, '*') } : { equals: xml } };
  }
  if (parts) return { multipart: partConditions(parts) };
  if (!isUtf8(data.body) || data.body.includes(0)) return { bytes: data.body.toString('base64') };
  return request.form ? { form: fieldConditions(request.form, true) } : { text: textCondition(text) };
}

/** With `strict`, no other names are taken. */
export function fieldConditions(fields: MultiMap, strict: boolean): FieldsMatch {
  const sorted = [...fields].sort(([a], [b]) => (a < b ? -1 : 1));
  const withFields = Object.fromEntries(
    sorted.map(([name, values]): [string, TextMatch] => [
      name,
      values.length === 1 ? textCondition(values[0] ?? '') : values.map(textCondition),
    ]),
  );
  if (strict) return { strict, withFields };
  return fields.has('withFields') ? { withFields } : withFields;
}

/** The boundary differs from call to call, so the parts are compared. */
function partConditions(parts: readonly Part[]): Record<string, PartMatch[]> {
  const byName = new Map<string, PartMatch[]>();
  for (const part of parts.filter(isLeafPart)) {
    const key = part.name ?? part.id ?? part.position;
    byName.set(key, [...(byName.get(key) ?? []), contentCondition(part)]);
  }
  return Object.fromEntries(byName);
}

/** The parts inside a nested multipart are listed by themselves. */
export const isLeafPart = ({ contentType = '' }: Part): boolean => !/^multipart\//i.test(contentType);

export const contentCondition = (part: Part): PartMatch =>
  isUtf8(part.bytes) ? { text: textCondition(partText(part)) } : { bytes: part.bytes.toString('base64') };
