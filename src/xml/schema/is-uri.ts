import { isIPv6 } from 'node:net';

const PARTS = /^(?:([^:/?#]*):)?(?:\/\/([^/?#]*))?([^?#]*)(\?[^#]*)?(#[^#]*)?$/;
const BRACKET = /[[\]]/;

/**
 * Whether text is an `anyURI`: a reference by RFC 2396 and 2732, in which spaces and other characters that
 * only lack their escape are allowed. libxml2 goes by RFC 3986, which forbids brackets in a query.
 */
export function isUri(text: string): boolean {
  const parts = PARTS.exec(text);
  if (!parts || /%(?![\da-f]{2})/i.test(text)) return false;
  const [, scheme, authority, path = '', query] = parts;
  if (scheme !== undefined && !/^[a-z][a-z\d+.-]*$/i.test(scheme)) return false;
  if (authority === undefined) {
    const isOpaque = scheme !== undefined && !path.startsWith('/');
    return isOpaque ? Boolean(path || query) : !BRACKET.test(path);
  }
  if (BRACKET.test(path) || (text.endsWith('//') && !authority && !path && !query)) return false;
  return !BRACKET.test(authority) || isIPv6(/^(?:[^@[\]]*@)?\[(.*)\](?::\d*)?$/.exec(authority)?.[1] ?? '');
}
