import { resolve } from 'node:path';
import { showCall } from '../control/show-call.js';
import { localUrl } from '../base/addresses.js';
import type { Call } from '../model/call.js';
import { messageOf, Refusal } from '../base/errors.js';
import type { RunningServer } from '../server/launch.js';
import type { ServerOptions } from '../server/server-options.js';
import type { Mock } from './library-types.js';
import { MockwrightClient } from './mockwright-client.js';
import { MockwrightError } from './mockwright-error.js';
import { toWire } from './to-wire.js';

/** Enough for a call that is being answered, and no test waits for a delayed one. */
const DRAIN_MS = 250;

/** Both ports are free ones by default, and the log is silent. */
export interface StartOptions extends Omit<ServerOptions, 'onCall'> {
  /** Added after those of `files`. Their relative paths start from `root`. */
  mocks?: readonly Mock[];
  /** Hears of each call once it has been answered. */
  onCall?: (call: Call) => void;
}

export interface MockwrightServer extends AsyncDisposable {
  /** Where the mocks that name no port answer, such as `http://127.0.0.1:49152`. */
  readonly url: string;
  readonly port: number;
  readonly controlUrl: string;
  readonly controlPort: number;
  /** Where the admin routes of the `compat` system answer. */
  readonly adminUrl: string | undefined;
  /** With `forwardProxy`: what to set `HTTP_PROXY` and `HTTPS_PROXY` to. */
  readonly proxyUrl: string | undefined;
  readonly client: MockwrightClient;
  /** Frees the ports and ends the workers. Calls under way get `drainMs` to finish, by default 250. */
  readonly close: (drainMs?: number) => Promise<void>;
}

/** Starts a server in this process, and resolves once every mock is listening. If it rejects, nothing is left running. */
export async function startServer(options: StartOptions = {}): Promise<MockwrightServer> {
  const running = await launchWithMocks(options).catch((error: unknown) => {
    throw error instanceof Refusal ? MockwrightError.of(error.problems) : error;
  });
  const { engine, host, port, controlPort, controlUrl } = running;
  // Handed to a test hook as it is, it gets the hook's own argument.
  const close = (drainMs?: unknown): Promise<void> =>
    running.close(typeof drainMs === 'number' ? drainMs : DRAIN_MS);
  return {
    get url() {
      const [mock] = engine.mocks.byPort.get(port)?.all ?? [];
      return localUrl(host, port, mock?.security !== undefined);
    },
    port,
    controlUrl,
    controlPort,
    adminUrl: running.adminUrl,
    proxyUrl: running.proxyUrl,
    client: new MockwrightClient(controlUrl, { token: options.token }),
    close,
    [Symbol.asyncDispose]: () => close(),
  };
}

async function launchWithMocks({ mocks = [], onCall, ...options }: StartOptions): Promise<RunningServer> {
  const { controlPort = 0, port = 0, root = '.', save, log } = options;
  for (const [name, list] of Object.entries({ mocks, files: options.files ?? [] })) {
    if (!Array.isArray(list)) throw new MockwrightError(`${name} must be a list; put it in [ ]`);
  }
  const inputs = toWire(mocks).map((definition) => ({ definition, baseDir: resolve(root) }));
  // Loaded here, so that a program that only needs the client does not pay for the server.
  const { launch } = await import('../server/launch.js');
  const running = await launch(
    {
      ...options,
      controlPort,
      port,
      onCall:
        onCall &&
        ((entry, event) => {
          try {
            if (event === 'added') onCall(showCall(entry));
          } catch (error) {
            (log ?? console).error(`onCall threw: ${messageOf(error)}`);
          }
        }),
    },
    inputs,
  );
  if (options.redis !== undefined) return running;
  try {
    // A save file already holds these mocks from the run before.
    if (inputs.length > 0)
      await running.engine.mocks.change(save === undefined ? { add: inputs } : { put: inputs });
    running.engine.starting.takePresent();
    return running;
  } catch (error) {
    await running.close(0);
    throw error;
  }
}
