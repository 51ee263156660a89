import type { JsonObject } from '../../json/json.js';
import type { MatchDefinition } from '../../model/match-definition.js';
import { wholeTextRegex } from '../reading/foreign-regex.js';
import type { Fields } from '../reading/fields.js';
import { type Body, readBody } from './body-kind.js';
import { embeddedJson } from './embedded-json.js';
import { fieldsMatch } from './fields-match.js';
import { jsonMatch } from '../java/json-unit.js';
import { conditionOf } from './string-match.js';

export function bodyMatch(request: Fields): MatchDefinition {
  const body = readBody(request);
  if (!body) return {};
  const plain = payloadMatch(body);
  const match = body.fields.flag('not') ? { not: plain } : plain;
  return body.fields.flag('optional') ? { anyOf: [{ text: { absent: true } }, match] } : match;
}

function payloadMatch({ type, key, fields }: Body): MatchDefinition {
  const text = (): string => fields.text(key) ?? '';
  switch (type) {
    case 'STRING': {
      const wanted = fields.flag('subString') ? { contains: text() } : { equals: text() };
      return text().trim() === '' ? {} : { text: wanted };
    }
    case 'REGEX': {
      const regex = wholeTextRegex(text());
      if (regex === undefined)
        fields.warn(key, 'is not a valid regular expression, so only the same text matches; correct it');
      return { text: conditionOf({ text: text() }) };
    }
    case 'JSON': {
      const matchType = fields.text('matchType') ?? 'ONLY_MATCHING_FIELDS';
      if (!/^(STRICT|ONLY_MATCHING_FIELDS)$/.test(matchType))
        fields.fail('matchType', 'must be STRICT or ONLY_MATCHING_FIELDS');
      const json = jsonMatch(embeddedJson(fields, key) ?? null, matchType === 'STRICT', (message) =>
        fields.fail(key, message),
      );
      return { json, convertToJson: true };
    }
    case 'JSON_SCHEMA':
      return { jsonSchema: schemaOf(fields, key), convertToJson: true };
    case 'JSON_PATH':
      return { jsonPath: text(), convertToJson: true };
    case 'XML':
      return { xml: xmlMatch(text(), fields) };
    case 'XML_SCHEMA':
      return { xsd: { inline: text() } };
    case 'XPATH':
      return {
        xpath: text(),
        namespaces:
          fields.value('namespacePrefixes') === undefined ? undefined : fields.textMap('namespacePrefixes'),
      };
    case 'PARAMETERS':
      return { form: fieldsMatch(fields, key) };
    case 'BINARY':
      return { bytes: text() };
    case 'FILE':
      return fields.fail(key, 'a request cannot be matched against a file; put its content here') ?? {};
  }
}

/** Natively a string would be a file's name. */
function schemaOf(fields: Fields, key: string): JsonObject | undefined {
  const schema = embeddedJson(fields, key);
  return typeof schema === 'string'
    ? fields.fail(key, 'must be a JSON Schema object')
    : (schema as JsonObject);
}

function xmlMatch(xml: string, fields: Fields): MatchDefinition['xml'] {
  const glob = xml.replace(/\$\{xmlunit\.(\w+)(?:\(.*?\))?\}/g, (placeholder, kind) => {
    if (kind !== 'ignore')
      fields.warn('xml', `${placeholder} lets any text pass here; use an XPATH body to test it`);
    return '*';
  });
  return glob === xml ? { equals: xml } : { glob };
}
