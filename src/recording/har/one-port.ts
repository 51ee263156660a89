// An archive has calls to many hosts, and its replay serves them all on one port.
import { groupBy } from '../../base/group-by.js';
import { fileNamer } from '../../contracts/export/file-namer.js';
import { findHeader } from '../../http/multi-map.js';
import type { Reply } from '../../http/reply.js';
import type { MockDefinition } from '../../model/mock-definition.js';
import { withoutHeaders } from '../../respond/headers/raw-headers.js';

/** A browser would hold the replay's address to these. */
const OF_THE_REAL_HOST = ['alt-svc', 'strict-transport-security', 'report-to', 'reporting-endpoints', 'nel'];
/** With these, a client would not send the cookie back to a replay on plain HTTP. */
const HOST_BOUND = /;\s*(domain\s*=[^;]*|secure|partitioned|samesite\s*=\s*none)\s*(?=;|$)/gi;

/**
 * The reply, changed so that its client stays with the replay. Undefined for a redirect that changes only the scheme
 * or the host, which would then lead to itself.
 */
export function localReply(reply: Reply, url: URL, hosts: ReadonlySet<string>): Reply | undefined {
  const location = findHeader(reply.headers, 'location');
  const target =
    location !== undefined && URL.canParse(location, url.href) ? new URL(location, url) : undefined;
  const ownPath = target && hosts.has(target.host) ? target.pathname + target.search : undefined;
  const isRedirect = reply.status >= 300 && reply.status < 400;
  if (isRedirect && ownPath === url.pathname + url.search && target?.origin !== url.origin) return undefined;

  const headers = withoutHeaders(reply.headers, OF_THE_REAL_HOST).map((value, at, raw) => {
    const name = at % 2 === 1 ? raw[at - 1]?.toLowerCase() : undefined;
    // A path that begins with two slashes would name a host.
    if (name === 'location' && ownPath !== undefined && /^(https?:)?\/\//i.test(value))
      return ownPath.replace(/^\/\//, '/.//') + (target?.hash ?? '');
    if (name !== 'set-cookie') return value;
    return value.replace(/^__(secure|host)-/i.test(value) ? /;\s*domain\s*=[^;]*/gi : HOST_BOUND, '');
  });
  return { ...reply, headers };
}

/**
 * Each mock is tagged with its host. Where hosts share a path, a mock refuses calls that name one of the others in
 * their Host header. Any other call goes to the first host that has an answer.
 */
export function onOnePort(mocksByHost: ReadonlyMap<string, MockDefinition[]>): MockDefinition[] {
  const all = [...mocksByHost].flatMap(([host, mocks]) => mocks.map((mock) => ({ host, mock })));
  const routeOf = ({ mock }: (typeof all)[number]): string => JSON.stringify([mock.method, mock.path]);
  const hostsByRoute = new Map(
    [...groupBy(all, routeOf)].map(([route, rivals]) => [route, new Set(rivals.map(({ host }) => host))]),
  );
  const nameOf = fileNamer();
  return all.map(({ host, mock }) => {
    const others = [...(hostsByRoute.get(routeOf({ host, mock })) ?? [])].filter((other) => other !== host);
    const tagged = { ...mock, name: nameOf(mock.name ?? ''), tag: host };
    if (others.length === 0) return tagged;
    const notTheirs = { not: { headers: { host: { oneOf: others } } } };
    return { ...tagged, match: mock.match ? { allOf: [mock.match, notTheirs] } : notTheirs };
  });
}
