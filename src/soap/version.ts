import type { MockRequest } from '../model/request.js';
import { ENVELOPE } from './namespaces.js';
import { namespaceOf, scanTags, type Tag } from './scan-tags.js';

export type SoapVersion = '1.1' | '1.2';

export const MEDIA_TYPE: Record<SoapVersion, string> = { '1.1': 'text/xml', '1.2': 'application/soap+xml' };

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

function sniffVersion(request: MockRequest): SoapVersion | undefined {
  const text = request.xmlText;
  const declared = /^\s*</.test(text) ? envelopeVersion(scanTags(text).next().value) : undefined;
  if (declared) return declared;
  const { type, parameters } = request.mediaType;
  const types = [type, parameters.get('type'), parameters.get('start-info')];
  if (types.some((named) => named?.startsWith(MEDIA_TYPE['1.2']))) return '1.2';
  const isMtom = parameters.get('type') === 'application/xop+xml';
  return isMtom || request.header('soapaction') !== undefined ? '1.1' : undefined;
}
