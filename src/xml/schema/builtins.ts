import { XSD } from './namespaces.js';
import type { ComplexType, Facets, SimpleType, Type } from './components.js';

/** Older toolkits still write the namespaces of the drafts. */
export const XSD_NAMESPACES: readonly string[] = [
  XSD,
  'http://www.w3.org/2000/10/XMLSchema',
  'http://www.w3.org/1999/XMLSchema',
];

export const ANY_TYPE: ComplexType = {
  kind: 'complex',
  name: { namespace: XSD, name: 'anyType' },
  mixed: true,
  content: { kind: 'any', min: 0, max: Infinity, strict: false, namespaces: [], except: true },
  attributes: [],
  anyAttribute: true,
};

const types = new Map<string, Type>([['anyType', ANY_TYPE]]);

function define(name: string, primitive = name, facets: Partial<Facets> = {}, item?: SimpleType): SimpleType {
  const type: SimpleType = {
    kind: 'simple',
    name: { namespace: XSD, name },
    primitive,
    builtin: name,
    facets: { patterns: [], ...facets },
    item,
  };
  types.set(name, type);
  return type;
}

export const STRING = define('string', 'string', { whiteSpace: 'preserve' });
define('anySimpleType', 'string', { whiteSpace: 'preserve' });
define('normalizedString', 'string', { whiteSpace: 'replace' });

const PRIMITIVES =
  'boolean decimal integer float double duration dateTime date time gYear gYearMonth gMonth gMonthDay gDay ' +
  'hexBinary base64Binary anyURI QName NOTATION';
for (const name of PRIMITIVES.split(' ')) define(name);
for (const name of 'token language Name NCName ID'.split(' ')) define(name, 'string');
for (const [item, list] of Object.entries({ NMTOKEN: 'NMTOKENS', IDREF: 'IDREFS', ENTITY: 'ENTITIES' })) {
  define(list, 'list', { minLength: 1 }, define(item, 'string'));
}

for (const [name, bits] of Object.entries({ Byte: 8n, Short: 16n, Int: 32n, Long: 64n })) {
  const half = 2n ** (bits - 1n);
  define(name.toLowerCase(), 'integer', { minInclusive: `${-half}`, maxInclusive: `${half - 1n}` });
  define(`unsigned${name}`, 'integer', { minInclusive: '0', maxInclusive: `${2n * half - 1n}` });
}
define('positiveInteger', 'integer', { minInclusive: '1' });
define('nonNegativeInteger', 'integer', { minInclusive: '0' });
define('negativeInteger', 'integer', { maxInclusive: '-1' });
define('nonPositiveInteger', 'integer', { maxInclusive: '0' });

export const BUILTIN_TYPES: ReadonlyMap<string, Type> = types;

const OLD_NAMES = new Map([
  ['timeInstant', 'dateTime'],
  ['uriReference', 'anyURI'],
  ['ur-type', 'anyType'],
  ['base64', 'base64Binary'],
]);

/** The types that Axis 1 names in its WSDLs and does not define, with the built-in type that each stands for. */
export const AXIS_TYPES: ReadonlyMap<string, string> = new Map([
  ...['DataHandler', 'Image', 'Multipart', 'MimeMultipart', 'Source', 'PlainText', 'octet-stream'].map(
    (name) => [name, 'base64Binary'] as const,
  ),
  ...['Map', 'Vector', 'Element', 'Document'].map((name) => [name, 'anyType'] as const),
]);

export function builtinType(name: string): Type | undefined {
  return types.get(OLD_NAMES.get(name) ?? name);
}
