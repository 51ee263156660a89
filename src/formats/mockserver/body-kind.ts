import { isRecord, type Json } from '../../json/json.js';
import { Fields } from '../reading/fields.js';

/** The key that holds each type's payload. */
const PAYLOADS = {
  STRING: 'string',
  REGEX: 'regex',
  JSON: 'json',
  JSON_SCHEMA: 'jsonSchema',
  JSON_PATH: 'jsonPath',
  XML: 'xml',
  XML_SCHEMA: 'xmlSchema',
  XPATH: 'xpath',
  PARAMETERS: 'parameters',
  BINARY: 'base64Bytes',
  FILE: 'filePath',
} as const;

type BodyType = keyof typeof PAYLOADS;
const TYPES = Object.keys(PAYLOADS) as BodyType[];
const OTHER_KEYS = /^(type|not|optional|contentType|rawBytes|subString|matchType|namespacePrefixes)$/;
const LATER_TYPES = /^(JSON_RPC|GRAPHQL|MULTIPART|FUZZY|WASM|ALL_OF)$/;

export interface Body {
  type: BodyType;
  /** The payload's key in `fields`. */
  key: string;
  fields: Fields;
}

/** Brings every way of writing a body to the long one. */
export function readBody(owner: Fields): Body | undefined {
  const given = owner.value('body');
  if (given === undefined || given === '') return undefined;
  if (isRecord(given) && typeof given.type === 'string' && LATER_TYPES.test(given.type))
    return owner.fail(['body', 'type'], `${given.type} is not supported; use JSON, JSON_PATH or REGEX`);
  const wrapped = wrapperType(given);
  const type = wrapped ?? (typeof given === 'string' ? 'STRING' : 'JSON');
  const key = PAYLOADS[type];
  if (!wrapped)
    return {
      type,
      key,
      fields: new Fields({ [key]: given }, owner.findings, owner.locate, [...owner.path, 'body']),
    };
  const fields = owner.object('body');
  // What was retrieved has these, and may be sent back as it is.
  for (const known of ['type', 'rawBytes', 'contentType']) fields.value(known);
  if (fields.value(key) === undefined) return fields.fail(key, `is missing; a ${type} body needs it`);
  return { type, key, fields };
}

/** JSON data may well have a `type`, or an `xml` among other keys, so a wrapper is known by all of its keys. */
function wrapperType(given: Json): BodyType | undefined {
  if (!isRecord(given)) return undefined;
  const stated = TYPES.find((type) => type === given.type);
  if (stated) return stated;
  const implied = TYPES.find((type) => Object.hasOwn(given, PAYLOADS[type]));
  return implied && Object.keys(given).every((key) => key === PAYLOADS[implied] || OTHER_KEYS.test(key))
    ? implied
    : undefined;
}

/** MockServer shows such a body as base64. */
export const isBinaryType = (contentType: string): boolean =>
  /^(image|audio|video)\/(?!svg)|octet-stream|pdf|zip/.test(contentType);
