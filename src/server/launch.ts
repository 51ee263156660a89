import { setMaxListeners } from 'node:events';
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { CompatSetup } from '../formats/compat/compat-system.js';
import { configure } from '../config/configure.js';
import type { Engine } from '../engine/engine.js';
import { isLoopback, localUrl } from '../base/addresses.js';
import { messageOf, Refusal } from '../base/errors.js';
import type { Log } from '../base/log.js';
import type { MockInput } from '../model/mock-input.js';
import type { RecordableProxy } from '../recording/recording-options.js';
import { compatSetup, withCompatDefaults } from './compat-setup.js';
import { createEngine } from './create-engine.js';
import { createReplicas, requireOpenPorts } from './create-replicas.js';
import { FORMATS } from './formats.js';
import { lazyControlApp } from './lazy-control-app.js';
import type { Listener } from './listener.js';
import { mockHandlers } from './mock-handlers.js';
import { DEFAULT_CONTROL_PORT, DEFAULT_HOST, type ServerOptions } from './server-options.js';

/** Under the ten seconds that container runtimes wait before they kill. */
const DRAIN_MS = 8000;
const LAST_WORDS_MS = 500;

export interface RunningServer {
  readonly engine: Engine;
  readonly host: string;
  readonly controlPort: number;
  readonly controlUrl: string;
  /** The port of mocks that name none. */
  readonly port: number;
  /** Where the admin routes of the `compat` system answer. */
  readonly adminUrl: string | undefined;
  /** What to set `HTTP_PROXY` and `HTTPS_PROXY` to, if there is a forward proxy. */
  readonly proxyUrl: string | undefined;
  /** Resolves when one of those routes has begun to close the server. */
  readonly stopRequested: Promise<void>;
  /** Frees the ports, lets calls under way finish for at most `drainMs`, and ends the workers. */
  close(drainMs?: number): Promise<void>;
}

/**
 * Wires a server together, and resolves once every mock is listening. If it throws, nothing is left running.
 * For `sharedMocks`, see `configure`.
 */
export async function launch(
  given: ServerOptions = {},
  sharedMocks?: readonly MockInput[],
): Promise<RunningServer> {
  const root = existingFolder(given.root ?? '.');
  const compat = await compatSetup(given, root);
  const options = withCompatDefaults(given, compat);
  const { host = DEFAULT_HOST, token } = options;
  // Another system's address is for its own ports: only ours moves the control port.
  const controlHost = given.host ?? DEFAULT_HOST;
  const replicas = await createReplicas(options);
  const { engine, listeners } = createEngine(options, compat?.unmatched, replicas);
  const { log } = engine.options;
  const { onCall } = options;
  if (onCall) {
    engine.journal.subscribe(onCall, 'own');
    engine.spaces.onOpen = (space) => space.engine.journal.subscribe(onCall, 'own');
  }
  const [draining, stopping] = [new AbortController(), new AbortController()];
  setMaxListeners(0, draining.signal, stopping.signal);
  const mockHandler = mockHandlers(engine, stopping.signal);
  listeners.mockHandler = mockHandler;

  let configuration: { close(): Promise<void> } | undefined;
  let closing: Promise<void> | undefined;
  const close = async (drainMs: number): Promise<void> => {
    draining.abort();
    engine.streams.stop();
    await configuration?.close();
    await engine.mocks.close();
    await engine.spaces.refuseChanges();
    await listeners.drain(drainMs);
    stopping.abort();
    await engine.close();
    await listeners.drain(LAST_WORDS_MS);
    listeners.cutConnections();
    await replicas?.close();
  };

  const closeOnce = (drainMs = DRAIN_MS): Promise<void> => (closing ??= close(drainMs));
  let stop = (): void => undefined;
  const stopRequested = new Promise<void>((resolve) => (stop = resolve)).then(() => void closeOnce());

  try {
    let ready = false;
    let forwardProxy: RecordableProxy | undefined;
    const app = lazyControlApp({
      engine,
      root,
      formats: FORMATS,
      host: controlHost,
      token,
      authority: listeners.authority,
      forwardProxy: () => forwardProxy,
      isReady: () => ready,
      draining: draining.signal,
    });
    const control = await openControlPort(
      (port) =>
        listeners.listen(port, () => ({ serve: app.handle, onlyHttp1: true }), undefined, controlHost),
      options,
      compat,
      log,
    );
    listeners.controlPort = control.port;
    const startCompat =
      compat &&
      (await import('./compat-wiring.js')).wireCompat(compat, {
        engine,
        listeners,
        root,
        host,
        token,
        controlHost,
        controlPort: control.port,
        mockHandler,
        draining: draining.signal,
        stop,
      });
    if (replicas) {
      await replicas.connect();
      listeners.defaultPort = await replicas.agreeOnPort(listeners.defaultPort, (port) =>
        listeners.hold(port),
      );
      await replicas.join();
      await engine.spaces.sweep();
    } else if (listeners.defaultPort === 0) listeners.defaultPort = await listeners.hold(0);
    // A faulty folder is reported at the start, and a new one has its ca.pem by the time the server is ready.
    if (options.caDir !== undefined) await listeners.authority.issue(['localhost']);
    const { files, save, watch } = options;
    configuration = await configure(engine, {
      files,
      save,
      watch,
      root,
      log,
      port: given.port,
      formats: FORMATS,
      preferred: compat?.format,
      sharedMocks,
    });
    requireOpenPorts(replicas);
    const adminPort = (await startCompat?.()) ?? (compat?.routes && listeners.defaultPort);
    if (options.forwardProxy !== undefined) {
      if (options.forwardProxy === listeners.defaultPort)
        throw new Refusal(
          'invalid',
          `--forward-proxy: port ${options.forwardProxy} is the mocks' default port; choose another, or change --port`,
        );
      const { ForwardProxy } = await import('./forward-proxy/forward-proxy.js');
      forwardProxy = await ForwardProxy.open(options.forwardProxy, host, { engine, listeners, mockHandler });
    }
    if (!replicas) engine.starting.takePresent();
    await app.load();
    ready = true;
    if (!isLoopback(controlHost) && !token) {
      log.warn(
        `listening on ${controlHost} with no token: whoever can reach port ${control.port} controls this server; set --token`,
      );
    }
    return {
      engine,
      host,
      controlPort: control.port,
      controlUrl: localUrl(controlHost, control.port),
      port: listeners.defaultPort,
      adminUrl: adminPort === undefined ? undefined : localUrl(compat?.adminHost ?? host, adminPort),
      proxyUrl: forwardProxy?.url,
      stopRequested,
      close: closeOnce,
    };
  } catch (error) {
    await close(0);
    throw error;
  }
}

/** Another system's users never asked for the default control port, so for them it gives way. */
async function openControlPort(
  listen: (port: number) => Promise<Listener>,
  { controlPort, port }: ServerOptions,
  compat: CompatSetup | undefined,
  log: Log,
): Promise<Listener> {
  const mayMove = controlPort === undefined && compat !== undefined && !compat.needsControlPort;
  const isNeeded = mayMove && [port, compat.adminPort].includes(DEFAULT_CONTROL_PORT);
  try {
    if (!isNeeded) return await listen(controlPort ?? DEFAULT_CONTROL_PORT);
  } catch (error) {
    if (!mayMove) throw new Refusal('invalid', `--control-port: ${messageOf(error)}`);
  }
  const control = await listen(0).catch((error: unknown) =>
    Promise.reject(new Refusal('invalid', messageOf(error))),
  );
  log.info(
    `port ${DEFAULT_CONTROL_PORT} is taken, so the control endpoint and dashboard are on port ${control.port}; choose one with --control-port`,
  );
  return control;
}

function existingFolder(path: string): string {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) return resolve(path);
  throw new Refusal('invalid', `--root: ${path} is not a folder`);
}
