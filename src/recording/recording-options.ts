import type { IncomingMessage, ServerResponse } from 'node:http';
import type { HostAndPort } from '../http/host.js';
import type { COMPARISONS } from '../contracts/format/contract-definition.js';
import type { Duration } from '../model/duration.js';
import type { IdentityDefinition } from '../model/https-definition.js';
import type { RewriteDefinition } from '../model/response-definition.js';

export const RECORDING_FORMATS = ['native', 'contracts'] as const;

export interface RecordingOptions extends IdentityDefinition, RewriteDefinition {
  /** The real service. Each call's path and query are added to it. */
  target?: string;
  /** In place of `target`: records the calls to these hosts that come through the forward proxy. `*` is a wildcard. */
  hosts?: string[];
  /** A `.yaml`, `.yml` or `.json` file. */
  out: string;
  /** Where to listen. The default is a free port. */
  port?: number;
  /** The default is `native`, which writes mocks. */
  format?: (typeof RECORDING_FORMATS)[number];
  /** For contracts: how a body is held to the recorded one. The default is `shape`. */
  compare?: (typeof COMPARISONS)[number];
  /** Moves a file that is in the way to `FILE.1.bak`. */
  overwrite?: boolean;
  /** More names of headers, parameters and fields to mask. */
  mask?: string[];
  /** Names that are not masked, though they look like credentials. */
  keep?: string[];
  /** Masks nothing. */
  unmasked?: boolean;
  /** The longest silence of the target. The default is 30 s. */
  timeout?: Duration;
  /** Accepts any TLS certificate. */
  insecure?: boolean;
  /** A PEM file of the authorities to trust. */
  ca?: string;
}

export interface RecordingStatus {
  /** Where clients call, in place of the target. */
  url: string;
  port: number;
  /** Its URL, or the recorded hosts between commas. */
  target: string;
  /** An absolute path. */
  out: string;
  format: (typeof RECORDING_FORMATS)[number];
  /** Calls that were recorded. */
  calls: number;
  /** Calls that were not, such as those that the target did not answer. */
  skipped: number;
  /** Mocks or contracts in the file. */
  written: number;
  /** The last reasons for skipping a call or failing to write, and files that were moved aside. */
  warnings: string[];
}

/** Takes some of the forward proxy's calls away from the mocks. */
export interface ProxyRecorder {
  takes(host: HostAndPort): boolean;
  serve(incoming: IncomingMessage, outgoing: ServerResponse, secure: boolean): void;
}

/** What a recording needs of the forward proxy. */
export interface RecordableProxy {
  readonly port: number;
  readonly url: string;
  recorder?: ProxyRecorder;
}
