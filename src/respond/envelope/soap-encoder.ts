import type { BodyEncoder, EncodedBody } from '../body-encoder.js';
import { decodeText } from '../../http/charset.js';
import type { MockRequest } from '../../http/request.js';
import type { SoapDefinition } from '../../model/response-definition.js';
import type { ScriptBody } from '../../sandbox/script-runner.js';
import { addressingReplyHeaders } from './addressing.js';
import { declarations, envelopeAround, withoutXmlDeclaration } from './envelope.js';
import { faultXml } from './fault-xml.js';
import { jsonToXml } from './json-to-xml.js';
import { XOP } from './namespaces.js';
import { MEDIA_TYPE, soapVersionOf } from './version.js';
import { type Packaging, withAttachments } from './with-attachments.js';

/** What a WSDL knows about a reply. */
export interface WsdlHints {
  /** The WS-Addressing action. */
  action?: string;
  packaging?: Packaging;
  /** Prefixes that a fault's code may use. */
  codeNamespaces?: Readonly<Record<string, string>>;
}

export type SoapEncoder = (...call: [...Parameters<BodyEncoder>, hints?: WsdlHints]) => EncodedBody;

const DEFAULT_PREFIX = 'soap';

/** Wraps output in an envelope of the request's version. It never parses XML, so the main process can run it. */
export function soapEncoder(soap: true | SoapDefinition): SoapEncoder {
  const { version: fixedVersion, prefix = DEFAULT_PREFIX, namespaces = {} } = soap === true ? {} : soap;
  const more = Object.entries(namespaces).filter(([name]) => name !== prefix);
  const wrongPrefix = [prefix, ...more.map(([name]) => name)].find(
    (name) => !/^[\p{L}_][\p{L}\p{N}_.-]*$/u.test(name),
  );
  if (wrongPrefix !== undefined)
    throw new Error(`"${wrongPrefix}" cannot be an XML prefix; use a name like soapenv`);
  const declared = declarations(more);
  const declaredWithXop = 'xop' in namespaces ? declared : `${declared} xmlns:xop="${XOP}"`;

  return (output, request, hints = {}) => {
    const { body, soapHeader, attachments = [] } = output;
    const wanted = fixedVersion ?? soapVersionOf(request) ?? '1.1';
    const fault =
      body.kind === 'fault'
        ? faultXml(body.fault, {
            version: wanted,
            prefix,
            codeNamespaces: { ...hints.codeNamespaces, ...namespaces },
          })
        : undefined;
    const content = fault?.xml ?? markupOf(body, 'body');
    const envelope = envelopeAround(
      content,
      wanted,
      prefix,
      attachments.length > 0 ? declaredWithXop : declared,
    );
    const { version, holdsFault: isFault } = envelope;
    const given = soapHeader ? markupOf(soapHeader, 'soapHeader') : '';
    const ownHeaders = envelope.headers + given;
    const text = envelope.write(
      addressingReplyHeaders(request, { action: hints.action, isFault, ownHeaders }) + given,
    );
    const status = fault?.status ?? (isFault ? statusOfWrittenFault(content) : undefined);
    if (attachments.length === 0)
      return { body: text, contentType: `${MEDIA_TYPE[version]}; charset=utf-8`, status };
    return {
      ...withAttachments(text, version, attachments, hints.packaging ?? packagingOf(request)),
      status,
    };
  };
}

/** The XML that a body stands for where no schema applies. */
export function markupOf(body: ScriptBody, place: string): string {
  switch (body.kind) {
    case 'empty':
      return '';
    case 'json':
      return jsonToXml(body.jsonForXml ?? body.text, place);
    case 'bytes':
      return withoutXmlDeclaration(decodeText(body.bytes));
    case 'fault':
      throw new Error(`${place} cannot be a fault; return the fault as the body`);
    default:
      return withoutXmlDeclaration(body.text);
  }
}

function statusOfWrittenFault(xml: string): number {
  return /Value>\s*(?:[\w.-]+:)?Sender\s*</.test(xml) ? 400 : 500;
}

function packagingOf({ mediaType: { type, parameters } }: MockRequest): Packaging {
  return type === 'multipart/related' && parameters.get('type') !== 'application/xop+xml' ? 'swa' : 'mtom';
}
