import type { CompatServer } from '../formats/compat/admin-route.js';
import type { CompatSetup } from '../formats/compat/compat-system.js';
import { rereadFiles } from '../config/reload/reread-files.js';
import { soundInputs } from '../config/sound-inputs.js';
import type { Engine } from '../engine/engine.js';
import { DiskFiles } from '../engine/registry/disk-files.js';
import type { PortTls } from '../engine/registry/ports.js';
import { isLoopback, localUrl } from '../base/addresses.js';
import { messageOf, Refusal } from '../base/errors.js';
import { type AdminHost, compatAdmin, noAdminRoute } from './compat-admin.js';
import { FORMATS } from './formats.js';
import type { Listeners } from './listeners.js';
import type { PortHandler, ServedPort } from './port-handler.js';

export interface CompatParts extends Pick<
  AdminHost,
  'host' | 'token' | 'controlHost' | 'controlPort' | 'draining'
> {
  engine: Engine;
  listeners: Listeners;
  root: string;
  mockHandler(this: void, served: ServedPort): PortHandler;
  stop(this: void): void;
}

/**
 * Puts a system's admin routes in front of the mock port, before that opens. Call what it gives once the
 * files are loaded: that opens the system's ports, and gives the admin port, if it has one of its own.
 */
export function wireCompat(setup: CompatSetup, parts: CompatParts): () => Promise<number | undefined> {
  const { engine, listeners, root, mockHandler, stop } = parts;
  const { routes = [], adminPort, adminHost = parts.host } = setup;
  const shadowing = routes.filter(({ harmless }) => harmless || adminPort === undefined);
  const server: CompatServer = {
    engine,
    log: engine.options.log,
    root,
    get port() {
      return listeners.defaultPort;
    },
    get url() {
      return localUrl(parts.host, listeners.defaultPort);
    },
    input: (definition) => ({ definition, baseDir: root, root }),
    async load(paths) {
      const loaded = await rereadFiles(paths, {
        root,
        port: server.port,
        formats: FORMATS,
        preferred: setup.format,
      });
      return soundInputs(engine, loaded, server.log);
    },
    async alsoListen(port, https) {
      const tls = https && (await refusing(listeners.tlsOptions(https, new DiskFiles())));
      const asMockPort = (): PortHandler => handlerFor({ port: server.port });
      return (await refusing(listeners.listen(port, asMockPort, tls))).port;
    },
    stop,
  };
  let becomeReady: () => void;
  const host: AdminHost = { ...parts, server, ready: new Promise((resolve) => (becomeReady = resolve)) };

  function handlerFor(served: ServedPort): PortHandler {
    // While the default port is 0, the port that is opening is the one that it becomes.
    const isMockPort = listeners.defaultPort === 0 || served.port === listeners.defaultPort;
    const shadowed = isMockPort && shadowing.length > 0;
    const handler = shadowed ? compatAdmin(shadowing, host, mockHandler(served)) : mockHandler(served);
    return { ...handler, onlyHttp1: setup.onlyHttp1 };
  }
  listeners.mockHandler = handlerFor;
  const { optionalTls } = setup;
  let tls: Promise<PortTls> | undefined;
  listeners.optionalTls = optionalTls && (() => (tls ??= listeners.tlsOptions(optionalTls, new DiskFiles())));

  const adminHandler = (): PortHandler => compatAdmin(routes, { ...host, host: adminHost }, noAdminRoute);

  return async () => {
    // Faulty key files are reported at the start. A generated certificate waits for its first client.
    if (typeof optionalTls === 'object')
      await refusing(listeners.optionalTls?.() ?? Promise.resolve({}), 'TLS: ');
    if (setup.port !== undefined) await refusing(listeners.hold(listeners.defaultPort), '--port: ');
    const admin =
      adminPort === undefined
        ? undefined
        : await refusing(listeners.listen(adminPort, adminHandler, undefined, adminHost), 'the admin port: ');
    const isExposed = !isLoopback(adminHost) && routes.some(({ harmless }) => !harmless);
    // Where the control port is exposed too, that has its own warning.
    if (isExposed && !parts.token && isLoopback(parts.controlHost))
      server.log.warn(
        `the admin routes are on ${adminHost} with no token: whoever can reach port ${admin?.port ?? server.port} controls the mocks; set --token`,
      );
    await setup.started?.(server);
    becomeReady();
    return admin?.port;
  };
}

const refusing = <T>(work: Promise<T>, about = ''): Promise<T> =>
  work.catch((error: unknown) => Promise.reject(new Refusal('invalid', about + messageOf(error))));
