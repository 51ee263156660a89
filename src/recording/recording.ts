import { parseTarget } from '../contracts/format/contract-faults.js';
import { Draft } from '../engine/draft.js';
import type { Engine } from '../engine/engine.js';
import { localUrl } from '../base/addresses.js';
import { messageOf, Refusal } from '../base/errors.js';
import type { RecordedCall } from './mask-call.js';
import { RecordingFile } from './recording-file.js';
import type { RecordingOptions, RecordingStatus } from './recording-options.js';
import { RecordingProxy, type StreamTiming } from './recording-proxy.js';
import { RecordingThread } from './recording-thread.js';

const MOST_WARNINGS = 20;
const DRAIN_MS = 5000;

interface RecordingPlace {
  /** The address to listen on. */
  host: string;
  /** Where certificates and keys must lie. */
  root?: string;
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
    const { out, format = 'native', compare, mask, keep, unmasked } = options;
    const { origin, pathname } = parseTarget(options.target);
    const target = origin + pathname.replace(/\/$/, '');
    this.status = { url: '', port: 0, target, out, format, calls: 0, skipped: 0, written: 0, warnings: [] };
    this.#content = new RecordingThread({ target, out, format, compare, mask, keep, unmasked });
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
    { host, root }: RecordingPlace,
  ): Promise<Recording> {
    const { target: url, out, port = 0, timeout, insecure, ca, overwrite = false } = options;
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
      recording.status.port = await recording.#proxy.listen(host, port);
      recording.status.url = localUrl(host, recording.status.port);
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
