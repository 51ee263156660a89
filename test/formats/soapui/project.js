// Writes SoapUI projects for tests, and serves them on a free port.
import { join } from 'node:path';
import { escapeXml } from '../../../src/xml/escape.js';
import { folderWith, serve } from '../../support/server.js';

export const tag = (name, attributes, ...children) =>
  `<con:${name}${Object.entries(attributes)
    .map(([key, value]) => ` ${key}="${escapeXml(String(value))}"`)
    .join('')}>${children.join('')}</con:${name}>`;
export const text = (name, value) => tag(name, {}, escapeXml(value));
const pairs = (name, values) =>
  Object.entries(values).map(([key, value]) => tag(name, {}, text('name', key), text('value', value)));
export const properties = (values) => tag('properties', {}, ...pairs('property', values));
export const headers = (values) => pairs('header', values).join('');
export const settings = (values) =>
  tag(
    'settings',
    {},
    ...Object.entries(values).map(([id, value]) => tag('setting', { id: `x@${id}` }, value)),
  );

export const response = (name, content, attributes = {}, ...more) =>
  tag('response', { name, ...attributes }, text('responseContent', content), ...more);
export const scripted = (script, content = '${out}') => response('R', content, {}, text('script', script));
export const dispatch = (style, path = '', fallback) =>
  text('dispatchStyle', style) +
  text('dispatchPath', path) +
  (fallback ? text('defaultResponse', fallback) : '');

export const action = (line, ...children) => {
  const [method, resourcePath] = line.split(' ');
  return tag('restMockAction', { name: resourcePath, method, resourcePath }, ...children);
};
export const operation = (name, ...children) =>
  tag('mockOperation', { name, interface: 'Bank', operation: name }, ...children);
export const rest = (...children) =>
  tag('restMockService', { name: 'Shop', port: 'PORT', path: '/' }, ...children);
export const soap = (...children) =>
  tag('mockService', { name: 'Bank', port: 'PORT', path: '/bank' }, ...children);

export const ENVELOPE = 'http://schemas.xmlsoap.org/soap/envelope/';
export const envelope = (body, header = '') =>
  `<s:Envelope xmlns:s="${ENVELOPE}" xmlns:b="urn:bank">${header}<s:Body>${body}</s:Body></s:Envelope>`;

const OPERATIONS = ['Pay', 'Balance', 'Close'];
const each = (write) => OPERATIONS.map(write).join('');
const SCHEMA = `<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:bank">
${each((name) => `<element name="${name}In" type="int"/>`)}<element name="Out" type="string"/></schema>`;
const WSDL = `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:b="urn:bank" targetNamespace="urn:bank"
 xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/"><types><schema xmlns="http://www.w3.org/2001/XMLSchema">
<import namespace="urn:bank" schemaLocation="http://bank.example/ws?xsd=1"/></schema></types>
${each((name) => `<message name="${name}"><part name="p" element="b:${name}In"/></message>`)}
<message name="Out"><part name="p" element="b:Out"/></message><portType name="T">
${each((name) => `<operation name="${name}"><input message="b:${name}"/><output message="b:Out"/></operation>`)}
</portType><binding name="Bank" type="b:T"><soap:binding transport="http://schemas.xmlsoap.org/soap/http"/>
${each(
  (name) => `<operation name="${name}"><soap:operation soapAction="urn:${name}"/>
<input><soap:body use="literal"/></input><output><soap:body use="literal"/></output></operation>`,
)}</binding><service name="S"><port name="P" binding="b:Bank">
<soap:address location="http://bank.example/ws"/></port></service></definitions>`;

const part = (url, content) => tag('part', {}, text('url', url), text('content', content));

/** An interface with its WSDL and schema in the cache. */
export const face = (name = 'Bank', namespace = 'urn:bank') =>
  tag(
    'interface',
    { name, soapVersion: '1_1', definition: `http://bank.example/${name}?wsdl` },
    tag(
      'definitionCache',
      { type: 'TEXT', rootPart: 'http://bank.example/ws?wsdl' },
      part('http://bank.example/ws?xsd=1', SCHEMA.replaceAll('urn:bank', namespace)),
      part('http://bank.example/ws?wsdl', WSDL.replaceAll('urn:bank', namespace)),
    ),
    each((each) => tag('operation', { name: each, action: `urn:${each}` })),
  );

export const project = (port, ...children) =>
  `<?xml version="1.0" encoding="UTF-8"?>\n` +
  tag(
    'soapui-project',
    { name: 'Demo', 'xmlns:con': 'http://eviware.com/soapui/config' },
    ...children,
  ).replaceAll('port="PORT"', `port="${port}"`);

export async function freePort() {
  const server = await serve();
  await server.close();
  return server.port;
}

export async function writeProject(...children) {
  const port = await freePort();
  return { port, file: join(folderWith({ 'project.xml': project(port, ...children) }), 'project.xml') };
}

export async function serveFile({ port, file }) {
  const server = await serve([], { port, files: [file] });
  return withCalls(server);
}

export const withCalls = (server) => ({
  ...server,
  get: async (path, options) => (await server.call(path, options)).text,
  post: (body, more = {}) =>
    server.call('/bank', { body: envelope(body), headers: { 'content-type': 'text/xml', ...more } }),
});

export const serveProject = async (...children) => serveFile(await writeProject(...children));
