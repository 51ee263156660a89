import { parseTarget } from '../contracts/format/contract-faults.js';
import { Draft } from '../engine/draft.js';
import type { Engine } from '../engine/engine.js';
import { localUrl } from '../base/addresses.js';
import { messageOf, Refusal } from '../base/errors.js';
import { parseHost } from '../http/host.js';
import type { RecordedCall } from './mask-call.js';
import { RecordingFile } from './recording-file.js';
import type { RecordableProxy, RecordingOptions, RecordingStatus } from './recording-options.js';
import { RecordingProxy, type StreamTiming } from './recording-proxy.js';
import { RecordingThread } from './recording-thread.js';

const MOST_WARNINGS = 20;
const DRAIN_MS = 5000;

interface RecordingPlace {
  /** The address to listen on. */
  host: string;
  /** Where certificates and keys must lie. */
  root?: string;
  forwardProxy?: RecordableProxy;
}

/** Forwards calls to a real service, and keeps a file current that replays them or tests for them. */
export class Recording {
  readonly status: RecordingStatus;
  readonly #content: RecordingThread;
  readonly #file: RecordingFile;
  readonly #proxy: RecordingProxy;
  #lastAdded: Promise<void> | undefined;
  #stopped: Promise<RecordingStatus> | undefined;

  private constructor(
    private readonly engine: Engine,
    options: RecordingOptions,
    proxy: Draft,
  ) {
    const { out, format = 'native', compare, mask, keep, unmasked, hosts } = options;
    const url = options.target === undefined ? undefined : parseTarget(options.target);
    const target = url ? url.origin + url.pathname.replace(/\/$/, '') : (hosts ?? []).join(', ');
    this.status = { url: '', port: 0, target, out, format, calls: 0, skipped: 0, written: 0, warnings: [] };
    this.#content = new RecordingThread({ target, hosts, out, format, compare, mask, keep, unmasked });
    this.#file = new RecordingFile(
      out,
      () => this.#render(),
      (message) => this.#warn(message),
    );
    this.#proxy = new RecordingProxy(proxy, engine.options, (...heard) => {
      this.#lastAdded = this.#add(...heard);
    });
  }

  /** `out` is an absolute path. @throws Refusal, with no file touched. */
  static async start(
    engine: Engine,
    options: RecordingOptions,
    { host, root, forwardProxy }: RecordingPlace,
  ): Promise<Recording> {
    checkSource(options, forwardProxy);
    const { target: url = true, hosts, out, port = 0, timeout, insecure, ca, overwrite = false } = options;
    if (!/\.(ya?ml|json)$/i.test(out))
      throw new Refusal('invalid', [{ field: 'out', message: 'must end in .yaml, .yml or .json' }]);
    const { cert, key, keystorePath, keystorePassword, keyPassword, rewriteLocation, rewriteCookies } =
      options;
    const identity = { cert, key, keystorePath, keystorePassword, keyPassword };
    const input = {
      definition: {
        name: 'recording',
        proxy: { url, timeout, insecure, ca, ...identity, rewriteLocation, rewriteCookies },
      },
      baseDir: '.',
      root,
    };
    const proxy = await Draft.compile(engine, input).catch((error: unknown) => {
      if (!(error instanceof Refusal)) throw error;
      const own = (field = ''): string => field.replace('proxy.', '').replace('url', 'target');
      throw new Refusal(
        'invalid',
        error.problems.map(({ field, message }) => ({ field: own(field), message })),
      );
    });
    const recording = new Recording(engine, options, proxy);
    try {
      const { status } = recording;
      if (hosts && forwardProxy) {
        recording.#proxy.join(forwardProxy, hosts);
        [status.port, status.url] = [forwardProxy.port, forwardProxy.url];
      } else {
        status.port = await recording.#proxy.listen(host, port);
        status.url = localUrl(host, status.port);
      }
      await recording.#file.create(overwrite);
      return recording;
    } catch (error) {
      await recording.#proxy.close(0);
      await recording.#content.close();
      throw error;
    }
  }

  /** Resolves once the file has every call. @throws Refusal if it could not be written. */
  stop(drainMs = DRAIN_MS): Promise<RecordingStatus> {
    return (this.#stopped ??= this.#proxy
      .close(drainMs)
      .then(() => this.#lastAdded)
      .then(() => this.#file.close())
      .finally(() => this.#content.close())
      .then(() => this.status));
  }

  /** The status once the calls so far have been masked. */
  async currentStatus(): Promise<RecordingStatus> {
    await this.#lastAdded;
    return this.status;
  }

  async #add(
    { request, reply, timing }: RecordedCall & { timing?: StreamTiming },
    arrival: number,
    fault: string | undefined,
  ): Promise<void> {
    const { method, url, rawHeaders, body } = request.data;
    const { isKept, message } = await this.#content
      .add({
        request: { method, url, rawHeaders, body },
        reply: { status: reply.status, headers: reply.headers, body: reply.body },
        timing,
        arrival,
        fault,
      })
      .catch((error: unknown) => ({ isKept: false, message: `did not record a call: ${messageOf(error)}` }));
    this.status[isKept ? 'calls' : 'skipped']++;
    if (!isKept) return this.#warn(message);
    this.engine.options.log.info(message);
    this.#file.update();
  }

  async #render(): Promise<Uint8Array> {
    const { bytes, written } = await this.#content.render();
    this.status.written = written;
    return bytes;
  }

  #warn(message: string): void {
    this.status.warnings = [...this.status.warnings, message].slice(-MOST_WARNINGS);
    this.engine.options.log.warn(message);
  }
}

/** @throws Refusal */
function checkSource({ target, hosts, port, format }: RecordingOptions, proxy?: RecordableProxy): void {
  const refuse = (field: string, message: string): never => {
    throw new Refusal('invalid', [{ field, message }]);
  };
  if (!hosts) {
    if (target === undefined)
      refuse('target', 'is required, unless hosts lists what to record through the forward proxy');
    return;
  }
  if (target !== undefined) refuse('hosts', 'takes the place of target; remove one of them');
  if (!proxy) refuse('hosts', 'are recorded through the forward proxy; add --forward-proxy PORT');
  if (port !== undefined)
    refuse('port', "has no effect with hosts, whose calls come to the forward proxy's port; remove it");
  if (format === 'contracts')
    refuse('format', 'a file of contracts is for one service; record it with target');
  const wrong = hosts.find((host) => !parseHost(host.replaceAll('*', 'x')));
  if (wrong !== undefined)
    refuse(
      'hosts',
      `${JSON.stringify(wrong)} is not a host; write one such as api.example.com or *.example.com`,
    );
}
