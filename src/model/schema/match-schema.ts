import type { MatchDefinition, XmlMatch } from '../match-definition.js';
import { type Fields, file, flag, record, ref, type Schema, text } from './schema.js';

// What a key of a value means depends on the keys beside it, so the compiler checks values, not the schema.
const value = (description: string): Schema => ({ description });
const matches = (description: string): Schema => ({
  type: 'array',
  items: ref('match'),
  minItems: 1,
  description,
});

export const xmlMatchFields: Fields<XmlMatch> = {
  equals: text('The document, in which * means nothing special.'),
  glob: text('The document, in whose text and attribute values * is any run of characters.'),
  ignoreOrder: flag('Elements may come in any order.'),
  ignoreNamespaces: flag('Compares local names only.'),
  ignoreExtra: flag('Allows other elements and attributes.'),
};

const matchFields: Fields<MatchDefinition> = {
  method: value('The method, in any case.'),
  secure: flag('Whether the call came over TLS.'),
  scheme: value('http or https.'),
  host: value('The Host header, in any case. Its port counts only if the condition names one.'),
  path: value('The decoded path: a pattern, or { prefix }, { glob }, { regex } and the other operators.'),
  url: value('The path and query as they were sent.'),
  params: value("Conditions on the path's parameters, by name."),
  query: value('Conditions on query parameters, by name.'),
  sortedQuery: value('The query as one text, sorted by name and encoded afresh.'),
  headers: value('Conditions on headers, by name in any case.'),
  cookies: value('Conditions on cookies, by name.'),
  soapAction: value('The SOAP action, unquoted.'),
  soapOperation: value('The first element in the SOAP Body: Name, or {namespace}Name.'),
  body: value('Fields of a JSON or form body. A string matches the text.'),
  text: value('The body as text.'),
  bytes: text('The whole body, as base64.'),
  json: value('The body as JSON. Other fields, other items and their order are ignored unless it is strict.'),
  form: value('Conditions on the fields of a URL-encoded or multipart form, by name.'),
  multipart: value(
    'Parts by name or position: their text, or { filename, contentType, headers, text, json, bytes, size }.',
  ),
  jsonPath: value('A JSONPath that must find something, a list of them, or a map of JSONPath to condition.'),
  jsonSchema: {
    ...file('A JSON Schema file, or the schema itself.'),
    type: ['string', 'object', 'boolean'],
    additionalProperties: {},
  },
  convertToJson: flag('Lets json, jsonPath and jsonSchema read an XML or form body too.'),
  xpath: value('An XPath that must hold, a list of them, or a map of XPath to condition.'),
  namespaces: {
    type: 'object',
    additionalProperties: { type: 'string' },
    description: 'Prefix to URI, for xpath. Other names match in any namespace.',
  },
  xml: record(xmlMatchFields, {
    type: ['string', 'object'],
    description: 'The same document or SOAP payload, but for prefixes, comments and white space.',
  }),
  xsd: record(
    { inline: text("The schema's text.") },
    { ...file('An XSD file, or { inline }.'), type: ['string', 'object'], required: ['inline'] },
  ),
  anyOf: matches('At least one of these must hold.'),
  allOf: matches('All of these must hold.'),
  not: ref('match', 'This must not hold.'),
};

export const matchDefinitions: Record<string, Schema> = { match: record(matchFields) };
