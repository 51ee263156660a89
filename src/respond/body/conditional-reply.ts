import type Etag from 'etag';
import type Fresh from 'fresh';
import { lazyModule } from '../../base/lazy-module.js';
import { findHeader } from '../../http/multi-map.js';
import { EMPTY_BODY } from '../../http/read-body.js';
import type { Reply } from '../../http/reply.js';
import type { MockRequest } from '../../http/request.js';
import { FRAMING_HEADERS } from '../delivery/frame.js';
import { withoutHeaders } from '../headers/raw-headers.js';
import { rangeReply } from './range-reply.js';

const etag = lazyModule<typeof Etag>('etag');
const fresh = lazyModule<typeof Fresh>('fresh');

const ABOUT_THE_BODY = [...FRAMING_HEADERS, 'content-type', 'content-encoding', 'content-language'];

/** A static body is the same Buffer on every call, and so is hashed once. */
const tags = new WeakMap<Buffer, string>();

function tagOf(body: Buffer): string {
  const tag = tags.get(body) ?? etag()(body);
  tags.set(body, tag);
  return tag;
}

/**
 * Gives a 200 to GET or HEAD an ETag, and answers its preconditions and Range (RFC 9110, 13.2.2).
 * A body that `mayBeCompressed` has several forms, and so only a weak tag.
 */
export function conditionalReply(reply: Reply, request: MockRequest, mayBeCompressed: boolean): Reply {
  const { method } = request.data;
  if (reply.status !== 200 || (method !== 'GET' && method !== 'HEAD')) return reply;
  const asked = (name: string): string | undefined => request.headers.get(name)?.join(', ');
  const tag = findHeader(reply.headers, 'etag') ?? `${mayBeCompressed ? 'W/' : ''}${tagOf(reply.body)}`;
  const modified = findHeader(reply.headers, 'last-modified');
  const ranges = findHeader(reply.headers, 'accept-ranges') ?? 'bytes';
  const headers = [
    'etag',
    tag,
    'accept-ranges',
    ranges,
    ...withoutHeaders(reply.headers, ['etag', 'accept-ranges']),
  ];
  const bare = (status: number, ...more: string[]): Reply => ({
    status,
    headers: [...more, ...withoutHeaders(headers, ABOUT_THE_BODY)],
    body: EMPTY_BODY,
  });
  const isSame = (other: string): boolean => other === tag && !tag.startsWith('W/');

  const wanted = asked('if-match');
  const hasChanged =
    wanted === undefined
      ? Date.parse(modified ?? '') > Date.parse(asked('if-unmodified-since') ?? '')
      : wanted !== '*' && !wanted.match(/(W\/)?"[^"]*"|[^\s,]+/g)?.some(isSame);
  if (hasChanged) return bare(412);
  // Cache-Control is left out: it speaks to caches, and fetch() adds no-cache to every conditional request.
  const validators = {
    'if-none-match': asked('if-none-match'),
    'if-modified-since': asked('if-modified-since'),
  };
  if (fresh()(validators, { etag: tag, 'last-modified': modified })) return bare(304);

  const whole = { ...reply, headers };
  const [range, version] = [asked('range'), asked('if-range')];
  const isCurrent = version === undefined || isSame(version) || version === modified;
  if (range === undefined || method !== 'GET' || ranges === 'none' || !isCurrent) return whole;
  return rangeReply(whole, range) ?? bare(416, 'content-range', `bytes */${reply.body.length}`);
}
