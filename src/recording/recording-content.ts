import { findHeader } from '../http/multi-map.js';
import { messageOf } from '../base/errors.js';
import { dumpJson, joinYamlDump, yamlEntry } from '../config/dump/dump.js';
import { writeYaml } from '../config/dump/write-yaml.js';
import { requestOf } from '../contracts/format/provider-response.js';
import { stringifyJson } from '../json/json.js';
import { maskLinks } from './mask-text.js';
import { RecordedCalls } from './recorded-calls.js';
import { recordedContracts } from './recorded-contracts.js';
import { recordedMocks, recordedMocksByHost } from './recorded-mocks.js';
import { withPacing } from './recorded-stream.js';
import type { RecordingOptions } from './recording-options.js';
import type { StreamTiming } from './recording-proxy.js';
import { Secrets } from './secrets.js';

/** The file is one string, and base64 makes a body a third longer. */
const MOST_BYTES = 256 * 1024 * 1024;

export type ContentOptions = Pick<
  RecordingOptions,
  'target' | 'hosts' | 'out' | 'format' | 'compare' | 'mask' | 'keep' | 'unmasked'
>;

/** A call as plain data, which can go to another thread. */
export interface HeardCall {
  request: { method: string; url: string; rawHeaders: readonly string[]; body: Uint8Array };
  reply: { status: number; headers: string[]; body: Uint8Array };
  timing?: StreamTiming;
  arrival: number;
  /** Why it must not be replayed. */
  fault: string | undefined;
}

/** Masks a recording's calls, and turns them into the text of its file. */
export class RecordingContent {
  readonly #calls: RecordedCalls;
  #yamlByJson = new Map<string, string>();

  constructor(private readonly options: ContentOptions) {
    this.#calls = new RecordedCalls(options.unmasked ? undefined : new Secrets(options));
  }

  /** `message` is for the log, and is masked too. */
  add({ request: { method, url, rawHeaders, body }, reply, timing, arrival, fault: given }: HeardCall): {
    isKept: boolean;
    message: string;
  } {
    const host = (this.options.hosts && findHeader(rawHeaders, 'host')) ?? '';
    let fault = this.#calls.bytes > MOST_BYTES ? 'the recording holds 256 MB; begin another' : given;
    if (timing?.wasCut && this.options.format === 'contracts')
      fault ??= 'its event stream did not end, so a contract would wait for ever';
    try {
      if (fault === undefined) {
        const request = requestOf(method, url, rawHeaders, Buffer.from(body));
        const whole = { ...reply, body: Buffer.from(reply.body) };
        const answer = timing ? withPacing(whole, timing.arrivals, timing.wasCut) : { reply: whole };
        const kept = this.#calls.add({ request, ...answer }, arrival);
        return {
          isKept: true,
          message: `recorded ${method} ${host}${kept.request.data.url} → ${reply.status}`,
        };
      }
    } catch (error) {
      fault = messageOf(error);
    }
    const { secrets } = this.#calls;
    const warning = `did not record ${method} ${host}${url}: ${fault}`;
    return { isKept: false, message: secrets ? maskLinks(warning, secrets) : warning };
  }

  /** `written` counts the mocks or contracts. */
  render(): { text: string; written: number } {
    const { out, format, target, compare } = this.options;
    const isJson = /\.json$/i.test(out);
    const calls = this.#calls.list();
    if (format !== 'contracts') {
      const mocks = (this.options.hosts ? recordedMocksByHost : recordedMocks)(calls, this.#calls.secrets);
      return {
        text: isJson ? dumpJson(mocks) : joinYamlDump(this.#yamlEntries(mocks)),
        written: mocks.length,
      };
    }
    const contracts = recordedContracts(calls, this.#calls.secrets?.names ?? new Map(), compare);
    const written = contracts.length;
    const file = { version: 1, target, contracts };
    if (isJson) return { text: `${stringifyJson(file, 2)}\n`, written };
    const head = writeYaml({ ...file, contracts: [] });
    const text =
      written === 0 ? head : head.replace(/ \[\]\n$/, '\n') + this.#yamlEntries(contracts).join('');
    return { text, written };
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
}
