import type { Engine } from '../../engine/engine.js';
import { takesMethod } from '../../engine/mock.js';
import { splitPath } from '../../engine/routing/path-pattern.js';
import { EMPTY_BODY } from '../../http/read-body.js';
import type { Reply } from '../../http/reply.js';
import type { MockRequest } from '../../http/request.js';
import { textReply } from '../compat/admin-replies.js';

export const GIN_NOT_FOUND = '404 page not found';

/** Gin's answer when no route fits: a redirect if the path is only off by a trailing slash, or else a 404. */
export function ginFallback({ data, rawPath }: MockRequest, engine: Engine | undefined): Reply {
  const other = rawPath.endsWith('/') ? rawPath.slice(0, -1) : `${rawPath}/`;
  // To a browser, a location that begins with two slashes is another host.
  const isLocal = /^\/[^/\\]/.test(other);
  const routes = isLocal
    ? engine?.mocks.byPort.get(data.port)?.routes.byPath.find(splitPath(other))
    : undefined;
  if (!routes?.some((mock) => mock.pattern.tail === 'none' && takesMethod(mock, data.method)))
    return textReply(404, GIN_NOT_FOUND, 'text/plain');
  const query = /\?.*/s.exec(data.url)?.[0] ?? '';
  return {
    status: data.method === 'GET' ? 301 : 307,
    headers: ['location', other + query],
    body: EMPTY_BODY,
  };
}
