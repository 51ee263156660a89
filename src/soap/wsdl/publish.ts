import { basename } from 'node:path';
import type { Reply } from '../../http/reply.js';
import type { MockRequest } from '../../http/request.js';
import { escapeXml } from '../../xml/escape.js';
import { withoutXmlDeclaration } from '../../respond/envelope/envelope.js';
import { ENCODING, XSD } from '../../respond/envelope/namespaces.js';
import { attributeIn, namespaceOf, type Tag } from '../../xml/scan-tags.js';
import { addressPath } from './address-path.js';
import { type WsdlDocument, isSchemaTag } from './wsdl-document.js';
import type { Wsdl, Port } from './wsdl.js';
import { type Edit, edited, prepending, settingAttribute } from './edit-text.js';
import { BINDING_NAMESPACES } from './wsdl-index.js';

const ROOT_QUERY = /^(?:single)?wsdl$/i;

/**
 * Answers `?wsdl` and the URLs of its imports, with every address pointing at the mock.
 * The ports in `here` are at the path that was asked for; any other is at the path of its own address.
 */
export function publishedDocument(
  wsdl: Wsdl,
  here: readonly Port[],
  request: MockRequest,
): Reply | undefined {
  const { method, url } = request.data;
  if ((method !== 'GET' && method !== 'HEAD') || !url.includes('?')) return undefined;
  const { documents } = wsdl;
  const document = [...request.query].flatMap(([key, [value]]) =>
    documents.filter((each, at) =>
      at === 0 ? ROOT_QUERY.test(key) && !value : `${key}=${value}` === queryFor(each, at),
    ),
  )[0];
  if (!document) return undefined;

  const origin = originOf(request) + (request.data.urlPrefix ?? '');
  const urlOf = (target: WsdlDocument): string =>
    `${origin}${request.rawPath}?${queryFor(target, documents.indexOf(target))}`;

  const edits = [
    ...document.references.flatMap(({ tag, attribute, location, target }) =>
      (location ?? target) ? settingAttribute(tag, attribute, target && urlOf(target)) : [],
    ),
    ...encodingImports(document, documents, urlOf),
    ...document.tags.filter(isAddress).flatMap((tag) => {
      const port = wsdl.ports.find((each) => isAddressOf(each, tag));
      const moved = (location: string): string =>
        origin + (port && here.includes(port) ? request.rawPath : addressPath(location));
      return [
        addressEdit(tag, moved(attributeIn(tag, 'location') ?? ''), port),
        ...endpointReferences(document, tag, moved),
      ];
    }),
  ];
  const text = `<?xml version="1.0" encoding="UTF-8"?>\n${withoutXmlDeclaration(edited(document.text, edits))}`;
  return { status: 200, headers: ['content-type', 'text/xml; charset=utf-8'], body: Buffer.from(text) };
}

function queryFor({ kind, path }: WsdlDocument, at: number): string {
  return at === 0
    ? 'wsdl'
    : `${kind === 'wsdl' ? 'wsdl' : 'xsd'}=${at}-${basename(path).replace(/[^\w.-]+/g, '-')}`;
}

/** As the client sees it, also from behind a proxy or a container's port mapping. */
function originOf(request: MockRequest): string {
  const forwarded = (name: string): string | undefined =>
    request.header(`x-forwarded-${name}`)?.split(',')[0]?.trim();
  const isSecure = (forwarded('proto') ?? (request.data.secure ? 'https' : 'http')) === 'https';
  const host = [forwarded('host'), request.header('host')].find((each) => each && /^[\w.:[\]-]+$/.test(each));
  return `${isSecure ? 'https' : 'http'}://${host ?? `localhost:${request.data.port}`}`;
}

const isAddress = ({ name, depth, parent }: Tag): boolean =>
  name === 'address' && depth === 3 && parent?.name === 'port';

function isAddressOf({ service, name }: Port, { parent: port }: Tag): boolean {
  return (
    port?.parent !== undefined &&
    name === attributeIn(port, 'name') &&
    service === attributeIn(port.parent, 'name')
  );
}

/** Clients overlook an address that is written for the other SOAP version than its binding. */
function addressEdit(tag: Tag, location: string, port: Port | undefined): Edit {
  const version = port?.operations[0]?.version;
  const namespace = version && BINDING_NAMESPACES[version];
  if (!namespace || namespace === namespaceOf(tag) || !tag.selfClosing)
    return settingAttribute(tag, 'location', location);
  return { ...tag, text: `<soap:address xmlns:soap="${namespace}" location="${escapeXml(location)}"/>` };
}

/** WCF repeats a port's address in a WS-Addressing endpoint reference, which its clients prefer. */
function endpointReferences(
  { tags, text }: WsdlDocument,
  address: Tag,
  moved: (location: string) => string,
): Edit[] {
  return tags
    .filter(
      ({ name, parent, selfClosing }) =>
        name === 'Address' && parent?.parent === address.parent && !selfClosing,
    )
    .map(({ end: start }) => {
      const end = text.indexOf('</', start);
      return { start, end, text: escapeXml(moved(text.slice(start, end))) };
    });
}

/** Old toolkits use SOAP encoding without importing it, which sends some clients to the web for its schema. */
function encodingImports(
  { tags, references, kind }: WsdlDocument,
  all: readonly WsdlDocument[],
  urlOf: (target: WsdlDocument) => string,
): Edit[] {
  const namespace = ENCODING['1.1'];
  const target = all.find((each) => each.kind === 'built-in' && each.namespace === namespace);
  if (!target || kind === 'built-in') return [];
  const usesIt = (tag: Tag): boolean =>
    ['base', 'type', 'ref'].some((name) => {
      const [prefix = '', local] = attributeIn(tag, name)?.split(':') ?? [];
      return local !== undefined && namespaceOf({ ...tag, prefix }) === namespace;
    });
  if (!tags.some(usesIt)) return [];
  const markup = `<import xmlns="${XSD}" namespace="${namespace}" schemaLocation="${escapeXml(urlOf(target))}"/>`;
  return tags
    .filter(
      (tag) =>
        isSchemaTag(tag) &&
        !tag.selfClosing &&
        !references.some((each) => each.tag.parent === tag && each.target === target),
    )
    .map((schema) => prepending(schema, markup));
}
