import type { MockRequest } from '../../http/request.js';
import { ENVELOPE } from './namespaces.js';
import { namespaceOf, scanTags, type Tag } from '../../xml/scan-tags.js';

export type SoapVersion = '1.1' | '1.2';

export const MEDIA_TYPE: Record<SoapVersion, string> = { '1.1': 'text/xml', '1.2': 'application/soap+xml' };

const LONGEST_SHOWN = 200;

/** By the envelope's namespace, else by the headers. Undefined for a call that is not SOAP. */
export function soapVersionOf(request: MockRequest): SoapVersion | undefined {
  return request.view(sniffVersion);
}

/** The version whose envelope `tag` opens. */
export function envelopeVersion(tag: Tag | undefined): SoapVersion | undefined {
  return tag?.name === 'Envelope' ? versionOfNamespace(namespaceOf(tag)) : undefined;
}

export function versionOfNamespace(namespace: string | undefined): SoapVersion | undefined {
  if (namespace === ENVELOPE['1.1']) return '1.1';
  return namespace === ENVELOPE['1.2'] ? '1.2' : undefined;
}

/** Why the call's root is the envelope of no known version. Undefined if it is one, or is not meant as one. */
export function versionMismatch(request: MockRequest): string | undefined {
  const root = request.view(rootTag);
  if (!root) return undefined;
  const namespace = namespaceOf(root);
  // SOAP 1.2 counts a wrong local name too. An undeclared prefix is a fault in the XML.
  const isMismatch =
    root.name === 'Envelope'
      ? !versionOfNamespace(namespace) && (namespace !== '' || root.prefix === '')
      : namespace === ENVELOPE['1.2'];
  return isMismatch
    ? `the root is <${root.name.slice(0, LONGEST_SHOWN)}> in the namespace "${namespace.slice(0, LONGEST_SHOWN)}"; ` +
        `send an Envelope in "${ENVELOPE['1.1']}" for SOAP 1.1, or in "${ENVELOPE['1.2']}" for SOAP 1.2`
    : undefined;
}

function rootTag({ xmlText }: MockRequest): Tag | undefined {
  return /^\s*</.test(xmlText) ? scanTags(xmlText).next().value : undefined;
}

function sniffVersion(request: MockRequest): SoapVersion | undefined {
  const declared = envelopeVersion(request.view(rootTag));
  if (declared) return declared;
  const { type, parameters } = request.mediaType;
  const types = [type, parameters.get('type'), parameters.get('start-info')];
  if (types.some((named) => named?.startsWith(MEDIA_TYPE['1.2']))) return '1.2';
  const isMtom = parameters.get('type') === 'application/xop+xml';
  return isMtom || request.header('soapaction') !== undefined ? '1.1' : undefined;
}
