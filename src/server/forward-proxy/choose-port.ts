import type { Engine } from '../../engine/engine.js';
import { namesHost } from '../../engine/routing/names-host.js';
import type { HostAndPort } from '../../http/host.js';
import { MockRequest } from '../../http/request.js';
import type { Listeners } from '../listeners.js';

/**
 * The port whose mocks get a proxied call: one with a mock for its host and path, or else the port in its URL if
 * that has mocks, or else the default port. Undefined if that one wants a client certificate, which no tunnel checks.
 */
export function choosePort(
  server: Engine,
  listeners: Listeners,
  { data }: MockRequest,
  host: HostAndPort,
): number | undefined {
  const usual = usualPort(listeners, host);
  const scope = server.spaces.find(data.space ?? '')?.engine ?? server;
  const hasMock = (port: number): boolean =>
    scope.mocksOnPath(new MockRequest({ ...data, port })).some((mock) => namesHost(mock, host));
  const chosen = [...new Set([usual, listeners.defaultPort, ...listeners.mockPorts])].find(hasMock) ?? usual;
  return listeners.tlsOf(chosen)?.requestCert ? undefined : chosen;
}

export const usualPort = (listeners: Listeners, host: HostAndPort): number =>
  listeners.mockPorts.find((port) => port === host.port) ?? listeners.defaultPort;
