import { randomUUID } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { configure } from '../config/configure.js';
import { controlApp } from '../control/control-app.js';
import type { Engine } from '../engine/engine.js';
import { isLoopback, localUrl } from '../model/addresses.js';
import { messageOf, Refusal } from '../model/errors.js';
import { createEngine } from './create-engine.js';
import { mockApp } from './mock-app.js';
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
  /** Frees the ports, lets calls under way finish for at most `drainMs`, and ends the workers. */
  close(drainMs?: number): Promise<void>;
}

/** Wires a server together, and resolves once every mock is listening. If it throws, nothing is left running. */
export async function launch(options: ServerOptions = {}): Promise<RunningServer> {
  const { host = DEFAULT_HOST, token } = options;
  const root = existingFolder(options.root ?? '.');
  const { engine, listeners } = createEngine(options);
  const { log, limits } = engine.options;
  if (options.onCall) engine.journal.subscribe(options.onCall);
  const [draining, stopping] = [new AbortController(), new AbortController()];
  setMaxListeners(0, draining.signal, stopping.signal);
  const deliveryHost = { id: randomUUID(), log, limits, stopping: stopping.signal };
  listeners.mockHandler = (listener) => mockApp(engine, deliveryHost, listener);

  let configuration: { close(): Promise<void> } | undefined;
  let closing: Promise<void> | undefined;
  const close = async (drainMs: number): Promise<void> => {
    draining.abort();
    await configuration?.close();
    await engine.mocks.close();
    await listeners.drain(drainMs);
    stopping.abort();
    await engine.close();
    await listeners.drain(LAST_WORDS_MS);
    listeners.cutConnections();
  };

  try {
    let ready = false;
    const control = await listeners
      .listen(options.controlPort ?? DEFAULT_CONTROL_PORT, () =>
        controlApp({ engine, root, host, token, isReady: () => ready, draining: draining.signal }),
      )
      .catch((error: unknown) =>
        Promise.reject(new Refusal('invalid', `--control-port: ${messageOf(error)}`)),
      );
    listeners.controlPort = control.port;
    if (listeners.defaultPort === 0) listeners.defaultPort = await listeners.hold(0);
    const { files, save, watch, port } = options;
    configuration = await configure(engine, { files, save, watch, root, log, port });
    ready = true;
    if (!isLoopback(host) && !token) {
      log.warn(
        `listening on ${host} with no token: whoever can reach port ${control.port} controls this server; set --token`,
      );
    }
    return {
      engine,
      host,
      controlPort: control.port,
      controlUrl: localUrl(host, control.port),
      port: listeners.defaultPort,
      close: (drainMs = DRAIN_MS) => (closing ??= close(drainMs)),
    };
  } catch (error) {
    await close(0);
    throw error;
  }
}

function existingFolder(path: string): string {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) return resolve(path);
  throw new Refusal('invalid', `--root: ${path} is not a folder`);
}
