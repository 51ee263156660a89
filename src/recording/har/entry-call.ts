import { requestOf } from '../../contracts/format/provider-response.js';
import { findHeader } from '../../http/multi-map.js';
import { withoutHeaders } from '../../respond/headers/raw-headers.js';
import type { RecordedCall } from '../mask-call.js';
import { bodyOf, bodyOfParams, hadBody, isCutShort, type ReadAttachment } from './entry-body.js';
import { BadEntry, type HarBody, type HarEntry, type HarField } from './har-entry.js';

/** HTTP/2's pseudo-headers, such as `:path`, fail this. */
const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;
/** A comma before `name=`, and so not the one in a date. */
const NEXT_COOKIE = /, (?=[^\s;,=]+=)/;
/** An archive holds decoded bodies, and the headers of the encoded ones. */
const OF_THE_ENCODED_BODY = ['content-encoding', 'content-md5', 'content-digest', 'repr-digest', 'digest'];
const REDIRECTS = [301, 302, 303, 307, 308];

/** Why an entry cannot be replayed. Each reads after "left out 2 calls". */
export const LEFT_OUT = {
  unanswered: 'that got no answer',
  upgrade: 'that opened a WebSocket or a tunnel',
  noContent: 'whose response body is not in the file; export it again, with content',
  cutShort:
    'whose response body Firefox cut at 1 MB; set devtools.netmonitor.responseBodyLimit to 0 and export again',
};

/** The call as it went over the wire, or one of `LEFT_OUT`. @throws BadEntry */
export function callOf(
  { request, response }: HarEntry,
  url: URL,
  read: ReadAttachment,
): RecordedCall | string {
  const method = request.method.toUpperCase();
  let status = response?.status ?? 0;
  if (status === 101 || method === 'CONNECT' || url.protocol.startsWith('ws')) return LEFT_OUT.upgrade;
  if (!response || status < 200) return LEFT_OUT.unanswered;
  if (status > 999) throw new BadEntry(['response', 'status'], `${status} is no HTTP status`);

  // For a redirect, Firefox may give the content of the page that it led to.
  const hasContent = method !== 'HEAD' && !REDIRECTS.includes(status) && status !== 204;
  const content = (hasContent && response.content) || {};
  const headers = headersOf(response.headers, content);
  const body = bodyOf(content, headers, read, ['response', 'content']);
  if (isCutShort(content, body)) return LEFT_OUT.cutShort;
  if (body.length === 0 && hasContent && status !== 304 && hadBody(response, headers))
    return LEFT_OUT.noContent;

  const sent = request.postData ?? {};
  let sentHeaders = headersOf(request.headers, sent);
  let sentBody = bodyOf(sent, sentHeaders, read, ['request', 'postData']);
  if (sentBody.length === 0 && sent.params?.length) sentBody = bodyOfParams(sent.params, sentHeaders);
  // The browser added the body from its cache, which the client of a replay lacks.
  if (status === 304 && body.length > 0) {
    status = 200;
    sentHeaders = withoutHeaders(sentHeaders, ['if-none-match', 'if-modified-since']);
  }
  return {
    request: requestOf(
      method,
      url.pathname + url.search,
      withoutHeaders(sentHeaders, OF_THE_ENCODED_BODY),
      sentBody,
    ),
    reply: { status, headers: withoutHeaders(headers, OF_THE_ENCODED_BODY), body },
  };
}

/** Names and values in turn. Browsers may join a repeated header by line breaks, and cookies by commas too. */
function headersOf(
  fields: HarField[] | null | undefined,
  { mimeType, text, params, _file }: HarBody,
): string[] {
  const raw = (fields ?? [])
    .filter(({ name }) => HEADER_NAME.test(name))
    .flatMap(({ name, value }) =>
      (value ?? '')
        .trim()
        .split(/[\r\n]+/)
        .flatMap((line) => (/^set-cookie$/i.test(name) ? line.split(NEXT_COOKIE) : line))
        .flatMap((line) => [
          name,
          /[\u0100-\uffff]/.test(line) ? Buffer.from(line).toString('latin1') : line,
        ]),
    );
  // A response from the cache may have no headers at all.
  const lacksType = (text || _file || params?.length) && findHeader(raw, 'content-type') === undefined;
  return lacksType && mimeType?.includes('/') ? [...raw, 'content-type', mimeType] : raw;
}
