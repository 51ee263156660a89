import { type HostAndPort, hostFits } from '../../http/host.js';
import type { Engine } from '../engine.js';
import type { Mock } from '../mock.js';

/** Whether `match.host` spells this host out, as a name or a glob. It never runs a regular expression. */
export const namesHost = ({ definition }: Mock, host: HostAndPort): boolean =>
  spelledHosts(definition.match, false).some((pattern) => hostFits(pattern, host));

/** Of the server and of every space, since a TLS handshake comes before the request that names a space. */
export function mocksNaming(server: Engine, host: HostAndPort): Mock[] {
  const scopes = [server, ...server.spaces.list().map(({ engine }) => engine)];
  return scopes.flatMap(({ mocks }) => mocks.list().filter((mock) => namesHost(mock, host)));
}

function spelledHosts(condition: unknown, isOfHost: boolean): string[] {
  if (typeof condition === 'string') return isOfHost ? [condition] : [];
  if (Array.isArray(condition)) return condition.flatMap((each) => spelledHosts(each, isOfHost));
  if (typeof condition !== 'object' || condition === null) return [];
  const { host, equals, glob, oneOf, anyOf, allOf } = condition as Record<string, unknown>;
  return [...spelledHosts(host, true), ...spelledHosts([equals, glob, oneOf, anyOf, allOf], isOfHost)];
}
