import type { MockRequest } from '../../http/request.js';
import { escapeXml } from '../../xml/escape.js';
import { ADDRESSING, ADDRESSING_2004 } from './namespaces.js';
import { namespaceOf, scanTags, unescaped } from '../../xml/scan-tags.js';

/** The WS-Addressing headers of a request. */
export interface Addressing {
  namespace: string;
  messageId?: string;
  action?: string;
}

/** Bounds the work that a request with countless headers of these names can cause. */
const MOST_CANDIDATES = 8;
const ADDRESSING_2004_03 = 'http://schemas.xmlsoap.org/ws/2004/03/addressing';
export const ADDRESSING_NAMESPACES = [ADDRESSING, ADDRESSING_2004, ADDRESSING_2004_03];

export function addressingOf(request: MockRequest): Addressing | undefined {
  return request.view(sniffAddressing);
}

/**
 * The headers that tie a reply to its request, but for those that `ownHeaders` already holds.
 * `action` is the one that the WSDL names, if any.
 */
export function addressingReplyHeaders(
  request: MockRequest,
  reply: { action: string | undefined; isFault: boolean; ownHeaders: string },
): string {
  const addressing = addressingOf(request);
  if (!addressing) return '';
  const { namespace, messageId } = addressing;
  const values = {
    Action: reply.action ?? defaultAction(addressing, reply.isFault),
    RelatesTo: messageId,
    // The submission of 2004 makes To mandatory.
    To: namespace === ADDRESSING ? undefined : anonymousAddress(namespace),
  };
  return missingHeaders(namespace, values, reply.ownHeaders);
}

/** A header for each of `values` whose name `ownHeaders` does not have. */
export function missingHeaders(
  namespace: string,
  values: Record<string, string | undefined>,
  ownHeaders = '',
): string {
  const own = new Set(Array.from(scanTags(ownHeaders), (tag) => (tag.depth === 0 ? tag.name : '')));
  return Object.entries(values)
    .map(([name, value]) =>
      value === undefined || own.has(name)
        ? ''
        : `<wsa:${name} xmlns:wsa="${namespace}">${escapeXml(value)}</wsa:${name}>`,
    )
    .join('');
}

/** The address that stands for the HTTP response. */
export const anonymousAddress = (namespace: string): string =>
  namespace === ADDRESSING ? `${namespace}/anonymous` : `${namespace}/role/anonymous`;

function defaultAction({ namespace, action }: Addressing, isFault: boolean): string | undefined {
  if (isFault) return namespace === ADDRESSING ? `${namespace}/soap/fault` : `${namespace}/fault`;
  return action ? `${action.replace(/Request$/, '')}Response` : undefined;
}

function sniffAddressing({ xmlText: text }: MockRequest): Addressing | undefined {
  if (!text.includes('/addressing')) return undefined;
  let found: Addressing | undefined;
  let candidates = 0;
  for (const tag of scanTags(text)) {
    if (tag.depth === 1 && tag.name !== 'Header') break;
    if (tag.depth !== 2 || (tag.name !== 'MessageID' && tag.name !== 'Action')) continue;
    if (++candidates > MOST_CANDIDATES) break;
    const namespace = namespaceOf(tag);
    if (!ADDRESSING_NAMESPACES.includes(namespace)) continue;
    found ??= { namespace };
    found[tag.name === 'Action' ? 'action' : 'messageId'] ??= tag.selfClosing ? '' : textAt(text, tag.end);
  }
  return found;
}

function textAt(text: string, offset: number): string {
  const written = text.slice(offset, Math.max(offset, text.indexOf('</', offset))).trim();
  if (written.startsWith('<![CDATA[')) return written.slice('<![CDATA['.length, -']]>'.length).trim();
  return unescaped(written);
}
