import { XML_NAMESPACE } from '../namespace-scope.js';
import { AXIS_TYPES } from '../schema/builtins.js';
import { AXIS } from '../schema/namespaces.js';
import { SOAP_NAMESPACES } from '../soap-parts.js';
import { XSD_NAMESPACE } from './schema-document.js';

export const XOP_NAMESPACE = 'http://www.w3.org/2004/08/xop/include';

const ANY_ELEMENTS = '<xs:any minOccurs="0" maxOccurs="unbounded" processContents="lax"/>';
const ANY_ATTRIBUTES = '<xs:anyAttribute namespace="##other" processContents="lax"/>';
const ITEMS = `<xs:sequence>${ANY_ELEMENTS}</xs:sequence>`;
const OPEN_CONTENT = ITEMS + ANY_ATTRIBUTES;

const each = (names: string, write: (name: string) => string): string => names.split(' ').map(write).join('');

const attributes = (types: Record<string, string>): string =>
  Object.entries(types)
    .map(([name, type]) => `<xs:attribute name="${name}" type="xs:${type}"/>`)
    .join('');

const attributeGroup = (name: string, members: string): string =>
  `<xs:attributeGroup name="${name}">${each(members, (ref) => `<xs:attribute ref="t:${ref}"/>`)}</xs:attributeGroup>`;

const typedElement = (name: string, content: string): string =>
  `<xs:element name="${name}" type="t:${name}"/><xs:complexType name="${name}">${content}</xs:complexType>`;

const extending = (base: string, more: string): string =>
  `<xs:simpleContent><xs:extension base="xs:${base}">${more}</xs:extension></xs:simpleContent>`;

const envelope = (globalAttributes: Record<string, string>): string =>
  each('Envelope Header Body Fault', (name) => typedElement(name, OPEN_CONTENT)) +
  attributes(globalAttributes);

const SIMPLE_TYPES =
  'string normalizedString token language Name NCName NMTOKEN NMTOKENS ID IDREF IDREFS ENTITY ENTITIES QName ' +
  'anyURI boolean float double decimal integer long int short byte positiveInteger negativeInteger ' +
  'nonPositiveInteger nonNegativeInteger unsignedLong unsignedInt unsignedShort unsignedByte duration ' +
  'dateTime date time gYear gYearMonth gMonth gMonthDay gDay hexBinary base64Binary';

/**
 * Clients get this from `?wsdl` too. It never refers to its own namespace, because zeep takes such a reference
 * for a cue to fetch the real schema.
 */
function encoding(arrayAttributes: string, identity: string): string {
  const ofArrays = each(
    arrayAttributes,
    (name) => `<xs:attribute name="${name}" type="xs:string" form="qualified"/>`,
  );
  const common = `${identity}<xs:anyAttribute processContents="lax"/>`;
  const elementAndType = (name: string, content: string): string =>
    `<xs:element name="${name}"/><xs:complexType name="${name}">${content}</xs:complexType>`;
  return [
    each(arrayAttributes, (name) => attributes({ [name]: 'string' })),
    `<xs:attributeGroup name="arrayAttributes">${ofArrays}</xs:attributeGroup>`,
    `<xs:attributeGroup name="commonAttributes">${common}</xs:attributeGroup>`,
    each('Array Struct', (name) => `<xs:group name="${name}">${ITEMS}</xs:group>`),
    elementAndType('Array', ITEMS + ofArrays + common),
    elementAndType('Struct', ITEMS + common),
    each(SIMPLE_TYPES, (name) => elementAndType(name, extending(name, common))),
    '<xs:simpleType name="base64"><xs:restriction base="xs:base64Binary"/></xs:simpleType>',
    '<xs:element name="anyType"/>',
  ].join('');
}

const mimeTypes = (): string =>
  attributes({ contentType: 'string', expectedContentTypes: 'string' }) +
  each(
    'base64Binary hexBinary',
    (name) =>
      `<xs:complexType name="${name}">${extending(name, '<xs:attribute ref="t:contentType"/>')}</xs:complexType>`,
  );

const addressing = (): string =>
  `<xs:complexType name="AttributedURIType">${extending('anyURI', '<xs:anyAttribute processContents="lax"/>')}</xs:complexType>` +
  `<xs:complexType name="EndpointReferenceType">${OPEN_CONTENT}</xs:complexType>` +
  each('Action To MessageID RelatesTo', (name) => `<xs:element name="${name}" type="t:AttributedURIType"/>`) +
  each(
    'EndpointReference From ReplyTo FaultTo',
    (name) => `<xs:element name="${name}" type="t:EndpointReferenceType"/>`,
  );

const CONTENTS: Record<string, string> = {
  [XML_NAMESPACE]:
    attributes({ lang: 'string', space: 'NCName', base: 'anyURI', id: 'ID' }) +
    attributeGroup('specialAttrs', 'lang space base id').replaceAll('"t:', '"xml:'),
  [SOAP_NAMESPACES['1.1']]: envelope({ mustUnderstand: 'boolean', actor: 'anyURI', encodingStyle: 'string' }),
  [SOAP_NAMESPACES['1.2']]: envelope({
    mustUnderstand: 'boolean',
    relay: 'boolean',
    role: 'anyURI',
    encodingStyle: 'anyURI',
  }),
  'http://schemas.xmlsoap.org/soap/encoding/':
    attributes({ root: 'boolean', position: 'string' }) +
    encoding('arrayType offset', attributes({ id: 'ID', href: 'anyURI' })),
  'http://www.w3.org/2003/05/soap-encoding':
    attributes({ id: 'ID', ref: 'IDREF', nodeType: 'token' }) +
    // gSOAP uses arrayType in this namespace too.
    encoding('itemType arraySize arrayType', ''),
  'http://www.w3.org/2005/05/xmlmime': mimeTypes(),
  'http://www.w3.org/2004/11/xmlmime': mimeTypes(),
  [XOP_NAMESPACE]: typedElement('Include', `${ITEMS}${attributes({ href: 'anyURI' })}${ANY_ATTRIBUTES}`),
  'http://www.w3.org/2005/08/addressing': addressing(),
  'http://schemas.xmlsoap.org/ws/2004/08/addressing': addressing(),
  'http://ws-i.org/profiles/basic/1.1/xsd':
    '<xs:simpleType name="swaRef"><xs:restriction base="xs:anyURI"/></xs:simpleType>',
};

function schemaOf(namespace: string, content: string): string {
  const prefix = namespace === XML_NAMESPACE ? '' : ` xmlns:t="${namespace}"`;
  return `<xs:schema xmlns:xs="${XSD_NAMESPACE}"${prefix} targetNamespace="${namespace}">${content}</xs:schema>`;
}

/** By namespace: lenient stand-ins for the schemas that others import from the web, or with no location. */
export const WELL_KNOWN_SCHEMAS: ReadonlyMap<string, string> = new Map(
  Object.entries(CONTENTS).map(([namespace, content]) => [namespace, schemaOf(namespace, content)]),
);

/** Axis's types, less those that a WSDL defines itself. Axis sends an attachment as an empty element with `href`. */
export function axisSchema(defined: readonly string[]): string {
  const anyAttributes = '<xs:anyAttribute processContents="skip"/>';
  const types = [...AXIS_TYPES].flatMap(([name, base]) => {
    const content = base === 'anyType' ? ITEMS + anyAttributes : extending(base, anyAttributes);
    const mixed = base === 'anyType' ? ' mixed="true"' : '';
    return defined.includes(name) ? [] : `<xs:complexType name="${name}"${mixed}>${content}</xs:complexType>`;
  });
  return schemaOf(AXIS, types.join(''));
}

const ARRAY_TYPE = '<xs:complexType name="Array">';
const ITEMS_NAMESPACE = 'urn:mockwright:array-items';

/**
 * The same for clients. zeep knows an encoded array only by a reference to a group, which must therefore lie
 * in another namespace.
 */
export const PUBLISHED_SCHEMAS: ReadonlyMap<string, string> = new Map([
  ...[...WELL_KNOWN_SCHEMAS].map(([namespace, text]): [string, string] => {
    const viaGroup = text.replace(
      ARRAY_TYPE + ITEMS,
      `${ARRAY_TYPE}<xs:group xmlns:i="${ITEMS_NAMESPACE}" ref="i:items"/>`,
    );
    return [
      namespace,
      viaGroup === text ? text : viaGroup.replace('>', `><xs:import namespace="${ITEMS_NAMESPACE}"/>`),
    ];
  }),
  [ITEMS_NAMESPACE, schemaOf(ITEMS_NAMESPACE, `<xs:group name="items">${ITEMS}</xs:group>`)],
]);
