import { childElements, textOf } from '../../../src/xml/element.js';
import { escapeXmlText } from '../../../src/xml/escape.js';
import { parseXml } from '../../../src/xml/parse-xml.js';
import { serve } from '../../support/server.js';

export const REQUEST_NAMESPACE = 'http://touk.pl/mockserver/api/request';

export const envelope = (payload, declarations = '') =>
  `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/" ${declarations}><s:Body>${payload}</s:Body></s:Envelope>`;

/** An element's children by name, each as its text. */
export const fieldsOf = (element) =>
  Object.fromEntries(childElements(element).map((child) => [child.name, textOf(child)]));

/** A server, with TouK's commands beside the usual helpers. `markup` goes into the command as it is. */
export async function serveTouk(options) {
  const server = await serve([], options);
  const command = (name, fields, markup = '') => {
    const children = Object.entries(fields)
      .filter(([, value]) => value !== undefined)
      .map(([key, value]) => `<${key}>${escapeXmlText(String(value))}</${key}>`);
    const body = `<${name} xmlns="${REQUEST_NAMESPACE}">${children.join('')}${markup}</${name}>`;
    return server.control('/serverControl', { body, headers: { 'content-type': 'text/xml; charset=UTF-8' } });
  };
  const tryAdd = (fields, markup) =>
    command('addMock', { name: 'a', path: 'a', port: server.port, ...fields }, markup);
  return {
    ...server,
    command,
    tryAdd,
    async addMock(fields, markup) {
      const { status, text } = await tryAdd(fields, markup);
      if (status !== 200) throw new Error(text);
    },
    list: async () => childElements(parseXml((await server.control('/serverControl')).text)).map(fieldsOf),
    post: (path, body = '', headers) => server.call(path, { body, headers }),
  };
}

/** The message of a failure, which must be a 400 `exceptionOccured`. */
export function exceptionOf({ status, text }) {
  const root = parseXml(text);
  if (status !== 400 || root.name !== 'exceptionOccured') throw new Error(`not a failure: ${status} ${text}`);
  return textOf(root);
}
