// What a response's settings do to its content once it is expanded.
import { type Document, type Element, Node } from '@xmldom/xmldom';
import { XOP } from '../../../respond/envelope/namespaces.js';
import { utf8Bytes } from '../../../sandbox/isolate/encodings.js';
import type { Request } from '../../../sandbox/script-types.js';
import { CLASSES } from '../../groovy/runtime/classes.js';
import { Thrown } from '../../groovy/runtime/exceptions.js';
import { type Addressing, replaceReferences, type Response } from '../model.js';
import { childrenOf, elementsIn, isElement, isText, readXml, writeXml } from './dom.js';

export function withSettings(content: string, response: Response, request: Request): string {
  const { addressing, removeEmpty, stripWhitespace } = response;
  if (!addressing && !removeEmpty && !stripWhitespace) return content;
  let document: Document;
  try {
    document = readXml(content);
  } catch (error) {
    if (error instanceof Thrown) return content;
    throw error;
  }
  const root = document.documentElement as Element;
  if (addressing) addAddressing(document, root, addressing, request);
  if (removeEmpty) removeEmptyContent(root);
  if (stripWhitespace) strip(root);
  return writeXml(document);
}

function addAddressing(
  document: Document,
  envelope: Element,
  addressing: Addressing,
  request: Request,
): void {
  const header =
    childrenOf(envelope).find(({ localName }) => localName === 'Header') ??
    envelope.insertBefore(
      document.createElementNS(envelope.namespaceURI, envelope.nodeName.replace('Envelope', 'Header')),
      envelope.firstChild,
    );
  const values = {
    Action: addressing.action,
    RelatesTo: request.soapHeader?.text('MessageID'),
    To: request.soapHeader?.text('ReplyTo/Address'),
    MessageID:
      addressing.generatesMessageId && `uuid:${String(CLASSES['java.util.UUID']?.methods?.randomUUID?.())}`,
  };
  for (const [name, value] of Object.entries(values)) {
    if (!value || childrenOf(header).some(({ localName }) => localName === name)) continue;
    header.appendChild(document.createElementNS(addressing.namespace, `wsa:${name}`)).textContent = value;
  }
}

/** One pass from the top, so an element that only becomes empty stays. */
function removeEmptyContent(envelope: Element): void {
  for (const element of elementsIn(envelope)) {
    if (element.namespaceURI === envelope.namespaceURI) continue;
    for (const { name, value } of Array.from(element.attributes))
      if (!value.trim()) element.removeAttribute(name);
    const isBare = Array.from(element.attributes).every(
      ({ name }) => name === 'xsi:nil' || name === 'xmlns:xsi',
    );
    if (isBare && !element.textContent?.trim() && !childrenOf(element).some(isElement))
      element.parentNode?.removeChild(element);
  }
}

function strip(node: Node): void {
  for (const child of childrenOf(node)) {
    const text = isText(child) ? child.nodeValue?.trim() : undefined;
    if (text === '' || child.nodeType === Node.COMMENT_NODE) node.removeChild(child);
    else if (text) child.textContent = text;
    else strip(child);
  }
}

const ROOT_ID = '<rootpart@soapui.org>';
const XOP_TYPE = 'application/xop+xml';

/** The content with its attachments, as MTOM or as SOAP with Attachments. Undefined when it goes alone. */
export function asMultipart(
  content: string,
  response: Response,
): { body: Uint8Array; contentType: string } | undefined {
  const { attachments = [], mtom } = response;
  if (attachments.length === 0 && mtom !== 'forced') return undefined;
  const envelope = replaceReferences(content, attachments, ({ id }) => {
    const href = `cid:${encodeURIComponent(id)}`;
    return mtom ? `<xop:Include href="${href}" xmlns:xop="${XOP}"/>` : href;
  });
  const isXop = mtom === 'forced' || (mtom === 'enabled' && envelope !== content);
  const [soapType] = response.contentType.split(';');
  const boundary = `part-${Math.random().toString(36).slice(2)}`;
  const head = (type: string, id: string): Uint8Array =>
    utf8Bytes(
      `--${boundary}\r\nContent-Type: ${type}\r\nContent-Transfer-Encoding: binary\r\nContent-ID: ${id}\r\n\r\n`,
    );
  const pieces = [
    head(isXop ? `${XOP_TYPE}; charset=UTF-8; type="${soapType}"` : `${soapType}; charset=UTF-8`, ROOT_ID),
    utf8Bytes(`${envelope}\r\n`),
    ...attachments.flatMap(({ id, contentType, base64 }) => [
      head(contentType, `<${id}>`),
      Uint8Array.from(`${atob(base64)}\r\n`, (unit) => unit.charCodeAt(0)),
    ]),
    utf8Bytes(`--${boundary}--\r\n`),
  ];
  const body = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  pieces.reduce((at, piece) => (body.set(piece, at), at + piece.length), 0);
  const types = isXop ? `type="${XOP_TYPE}"; start-info="${soapType}"` : `type="${soapType}"`;
  return { body, contentType: `multipart/related; ${types}; start="${ROOT_ID}"; boundary="${boundary}"` };
}
