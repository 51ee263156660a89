import { fromGo } from '../../match/regex/respell.js';
import { isRecord } from '../../json/json.js';
import type { MatchDefinition } from '../../model/match-definition.js';
import { parseJson } from '../../json/parse-json.js';
import type { MockRequest } from '../../http/request.js';

/** As mockallan, its documentation and its Python client spell it. */
const JSON_SCHEMA_TYPE = /^application\/(schema\+json|json\+?schema)$/;
const XSD_ROOT = /<([\w.-]+:)?schema\s[^>]*http:\/\/www\.w3\.org\/2001\/XMLSchema["']/;

interface Validator {
  /** Names it in an error's type and title. */
  readonly kind: string;
  /** @throws TextSyntaxError */
  match(this: void): MatchDefinition;
}

/** What an assertion asks of a call's body. */
export function validatorOf(assertion: MockRequest): Validator {
  const { text, json, mediaType } = assertion;
  if (JSON_SCHEMA_TYPE.test(mediaType.type)) return { kind: 'JSON-schema', match: () => jsonSchemaIn(text) };
  const isXml = mediaType.type === 'application/xml';
  if (isXml && XSD_ROOT.test(text)) return { kind: 'XML-schema', match: () => ({ xsd: { inline: text } }) };
  if (assertion.header('x-mockallan-validator') === 'regex')
    return { kind: 'Regex', match: () => ({ text: { regex: fromGo(text) } }) };
  if (isXml) return { kind: 'XML-schema', match: () => ({ xml: { equals: text } }) };
  const isJson = (isRecord(json) || Array.isArray(json)) && mediaType.type !== 'text/plain';
  return { kind: 'Message', match: () => (isJson ? { json: { equals: json } } : { text: { equals: text } }) };
}

function jsonSchemaIn(text: string): MatchDefinition {
  const schema = parseJson(text);
  // Under `jsonSchema` a string would name a file. Here it is a schema's fault.
  return { jsonSchema: isRecord(schema) || typeof schema === 'boolean' ? schema : { allOf: [schema] } };
}
