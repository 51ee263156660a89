import { parseTarget } from '../contracts/format/contract-faults.js';
import { dumpJson, joinYamlDump, yamlEntry } from '../config/dump/dump.js';
import { writeYaml } from '../config/dump/write-yaml.js';
import { Draft } from '../engine/draft.js';
import type { Engine } from '../engine/engine.js';
import { localUrl } from '../base/addresses.js';
import { messageOf, Refusal } from '../base/errors.js';
import { stringifyJson } from '../json/json.js';
import type { RecordedCall } from './mask-call.js';
import { maskLinks } from './mask-text.js';
import { RecordedCalls } from './recorded-calls.js';
import { recordedContracts } from './recorded-contracts.js';
import { recordedMocks } from './recorded-mocks.js';
import { RecordingFile } from './recording-file.js';
import type { RecordingOptions, RecordingStatus } from './recording-options.js';
import { RecordingProxy } from './recording-proxy.js';
import { Secrets } from './secrets.js';

/** The file is one string, and base64 makes a body a third longer. */
const MOST_BYTES = 256 * 1024 * 1024;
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
  readonly #calls: RecordedCalls;
  readonly #file: RecordingFile;
  readonly #proxy: RecordingProxy;
  #yamlByJson = new Map<string, string>();
  #stopped: Promise<RecordingStatus> | undefined;

  private constructor(
    private readonly engine: Engine,
    private readonly options: RecordingOptions,
    proxy: Draft,
  ) {
    const { out, format = 'native', unmasked } = options;
    const { origin, pathname } = parseTarget(options.target);
    const target = origin + pathname.replace(/\/$/, '');
    this.status = { url: '', port: 0, target, out, format, calls: 0, skipped: 0, written: 0, warnings: [] };
    this.#calls = new RecordedCalls(unmasked ? undefined : new Secrets(options));
    this.#file = new RecordingFile(
      out,
      () => this.#render(),
      (message) => this.#warn(message),
    );
    this.#proxy = new RecordingProxy(proxy, engine.options, (...heard) => this.#add(...heard));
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
      recording.#file.create(overwrite);
      return recording;
    } catch (error) {
      await recording.#proxy.close(0);
      throw error;
    }
  }

  /** Resolves once the file has every call. @throws Refusal if it could not be written. */
  stop(drainMs = DRAIN_MS): Promise<RecordingStatus> {
    return (this.#stopped ??= this.#proxy
      .close(drainMs)
      .then(() => this.#file.close())
      .then(() => this.status));
  }

  #add(call: RecordedCall, arrival: number, given: string | undefined): void {
    let fault = this.#calls.bytes > MOST_BYTES ? 'the recording holds 256 MB; begin another' : given;
    try {
      if (fault === undefined) {
        const { request, reply } = this.#calls.add(call, arrival);
        this.status.calls = this.#calls.count;
        this.engine.options.log.info(`recorded ${request.data.method} ${request.data.url} → ${reply.status}`);
        return this.#file.update();
      }
    } catch (error) {
      fault = messageOf(error);
    }
    this.status.skipped++;
    const { secrets } = this.#calls;
    const warning = `did not record ${call.request.data.method} ${call.request.data.url}: ${fault}`;
    this.#warn(secrets ? maskLinks(warning, secrets) : warning);
  }

  #render(): string {
    const { status, options } = this;
    const isJson = /\.json$/i.test(status.out);
    const calls = this.#calls.list();
    if (status.format === 'native') {
      const mocks = recordedMocks(calls, this.#calls.secrets);
      status.written = mocks.length;
      return isJson ? dumpJson(mocks) : joinYamlDump(this.#yamlEntries(mocks));
    }
    const contracts = recordedContracts(calls, this.#calls.secrets?.names ?? new Map(), options.compare);
    status.written = contracts.length;
    const file = { version: 1, target: status.target, contracts };
    if (isJson) return `${stringifyJson(file, 2)}\n`;
    const head = writeYaml({ ...file, contracts: [] });
    return contracts.length === 0
      ? head
      : head.replace(/ \[\]\n$/, '\n') + this.#yamlEntries(contracts).join('');
  }

  /** Writing YAML is most of the work, so an entry that has not changed keeps its text. */
  #yamlEntries(entries: readonly object[]): string[] {
    const before = this.#yamlByJson;
    this.#yamlByJson = new Map();
    return entries.map((entry) => {
      const json = stringifyJson(entry);
      const yaml = before.get(json) ?? yamlEntry(entry);
      this.#yamlByJson.set(json, yaml);
      return yaml;
    });
  }

  #warn(message: string): void {
    this.status.warnings = [...this.status.warnings, message].slice(-MOST_WARNINGS);
    this.engine.options.log.warn(message);
  }
}
