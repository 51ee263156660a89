import { join } from 'node:path';
import { childElements } from '../../src/xml/element.js';
import { parseXml } from '../../src/xml/parse-xml.js';
import { soapPartsOf } from '../../src/xml/soap-parts.js';
import { folderWith, serve } from '../support/server.js';

export const V11 = 'http://schemas.xmlsoap.org/soap/envelope/';
export const V12 = 'http://www.w3.org/2003/05/soap-envelope';
export const BILLING = join(import.meta.dirname, '../../schemas/billing.wsdl');
export const fixture = (name) => join(import.meta.dirname, 'fixtures', name);

export function envelope(body, { header, namespace = V11, declare = '' } = {}) {
  const head = header === undefined ? '' : `<s:Header>${header}</s:Header>`;
  return `<s:Envelope xmlns:s="${namespace}" ${declare}>${head}<s:Body>${body}</s:Body></s:Envelope>`;
}

/** Posts `body` in an envelope. The reply also has the envelope's `version`, `header`, `payload` and `data`. */
export async function soapCall(server, body, { path = '/', headers, ...options } = {}) {
  const contentType = options.namespace === V12 ? 'application/soap+xml' : 'text/xml';
  const reply = await server.call(path, {
    body: envelope(body, options),
    headers: { 'content-type': contentType, ...headers },
  });
  const parts = reply.text.startsWith('<') ? soapPartsOf(parseXml(reply.text)) : undefined;
  return { ...reply, ...parts, data: parts?.payload && dataOf(parts.payload) };
}

/** An element as plain data by local names: `@` marks attributes, and a repeated child is a list. */
export function dataOf(element) {
  const children = childElements(element);
  const text = children.length > 0 ? undefined : element.children.join('');
  if (text !== undefined && element.attributes.length === 0) return text;
  const data = Object.fromEntries(element.attributes.map(({ name, value }) => [`@${name}`, value]));
  for (const child of children)
    data[child.name] = child.name in data ? [data[child.name], dataOf(child)].flat() : dataOf(child);
  return text ? { ...data, '#text': text } : data;
}

/** A WSDL whose one operation takes `<In/>` and answers with the element `Out`, which `schema` must define. */
export function wsdlAround(
  schema,
  { schemaAttributes = 'elementFormDefault="qualified"', moreSchemas = '' } = {},
) {
  return `<w:definitions targetNamespace="urn:t" xmlns:t="urn:t" xmlns:w="http://schemas.xmlsoap.org/wsdl/"
      xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/" xmlns="http://www.w3.org/2001/XMLSchema">
    <w:types>
      <schema targetNamespace="urn:t" ${schemaAttributes}>${schema}<element name="In"><complexType/></element></schema>
      ${moreSchemas}
    </w:types>
    <w:message name="In"><w:part name="parameters" element="t:In"/></w:message>
    <w:message name="Out"><w:part name="parameters" element="t:Out"/></w:message>
    <w:portType name="P"><w:operation name="Run"><w:input message="t:In"/><w:output message="t:Out"/></w:operation></w:portType>
    <w:binding name="B" type="t:P">
      <soap:binding style="document" transport="http://schemas.xmlsoap.org/soap/http"/>
      <w:operation name="Run">
        <soap:operation soapAction="urn:run"/>
        <w:input><soap:body use="literal"/></w:input><w:output><soap:body use="literal"/></w:output>
      </w:operation>
    </w:binding>
    <w:service name="S"><w:port name="Port" binding="t:B"><soap:address location="http://t.example/run"/></w:port></w:service>
  </w:definitions>`;
}

export const IN = '<In xmlns="urn:t"/>';

/** `<element name="Out">` around a content model. */
export const out = (content) => `<element name="Out"><complexType>${content}</complexType></element>`;

/** A server that may read `root`, with the warnings that it logs. */
export async function serveIn(root, mocks = []) {
  const warnings = [];
  const ignore = () => undefined;
  const log = { debug: ignore, info: ignore, error: ignore, warn: (message) => warnings.push(message) };
  return Object.assign(await serve(mocks, { root, log }), { warnings, root });
}

/** Serves `svc.wsdl` from a folder that holds `files`. */
export function serveFiles(files, mock = {}) {
  const root = folderWith(files);
  return serveIn(root, { name: 'svc', wsdl: join(root, 'svc.wsdl'), ...mock });
}
