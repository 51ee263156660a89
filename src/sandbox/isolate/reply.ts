import type { Duration } from '../../model/duration.js';
import type {
  ConnectionDefinition,
  DelayDefinition,
  Repeat,
  StreamItem,
} from '../../model/response-definition.js';
import type { CloseDefinition } from '../../model/websocket-definition.js';
import type { Untyped } from '../untyped.js';

export type HeaderValue = string | number | boolean | null | undefined;
export type ResponseHeaders = Record<string, HeaderValue | HeaderValue[]>;

export interface ReplyOptions {
  status?: number;
  /** The words after the status. */
  statusText?: string;
  /** A list gives one header line per item. */
  headers?: ResponseHeaders;
  /** Headers that are sent after the body, in place of the mock's `trailers`. */
  trailers?: ResponseHeaders;
  /** Anything that a response script may return, a `fault(…)` too. */
  body?: unknown;
  /** The content of the SOAP Header. */
  soapHeader?: unknown;
  /** Sent beside the SOAP envelope, as MTOM. */
  attachments?: { id: string; contentType?: string; bytes: Uint8Array | string }[];
  /** A wait before the response, in place of the mock's `delay`. */
  delay?: DelayDefinition;
  /** Requests to send after the response, in place of the mock's `callback`. A URL alone is a webhook. */
  callbacks?: string | CallbackOptions | (string | CallbackOptions)[];
  /** In place of the mock's `connection`. */
  connection?: ConnectionDefinition;
  /** Forwards the call, in place of a `body`. The status and headers are laid over the target's response. */
  proxy?: string | ProxyOptions;
  /** Events or chunks to send one by one, in place of a `body`. A string alone is a chunk. */
  stream?: Iterable<string | Uint8Array | StreamItemOptions>;
  /** Sends the whole `stream` this many times, or with `true` for as long as the client stays. */
  repeat?: Repeat;
  /** Closes a WebSocket after the body or stream. A number alone is the code. */
  close?: number | CloseDefinition;
}

export interface StreamItemOptions extends Omit<StreamItem, 'data' | 'id' | 'body' | 'bodyBase64'> {
  /** The event's data: text, an `xml` fragment, or any other value to send as JSON. */
  data?: unknown;
  id?: string | number;
  /** A plain chunk, in place of an event: as `data`, or bytes. */
  body?: unknown;
}

export interface ProxyOptions {
  /** An http or https URL, to which the request's path and query are added. */
  url: string;
  /** Replace the request's headers of those names; `null` removes one. */
  headers?: ResponseHeaders;
  /** In place of the request's method. */
  method?: string;
  /** In place of the request's path and query. */
  path?: string;
  /** In place of the request's body. */
  body?: string | Uint8Array;
  /** Taken off the front of the request's path. */
  stripPrefix?: string;
  /** Sends the client's Host header in place of the target's. */
  preserveHost?: boolean;
  /** The longest silence from the target. The default is 30s. */
  timeout?: Duration;
  /** Accepts any TLS certificate. */
  insecure?: boolean;
  /** Is sent, with no body, in place of the 502 for a target that cannot be reached. */
  errorStatus?: number;
  /** Changes to the target's response. */
  editResponse?: { headers?: ResponseEdits; cookies?: ResponseEdits; body?: string | Uint8Array };
}

/** Carried out in this order. */
export interface ResponseEdits {
  /** Only where the response has that name. */
  replace?: ResponseHeaders;
  add?: ResponseHeaders;
  remove?: readonly string[];
}

export interface CallbackOptions {
  /** An http or https URL. */
  url: string;
  /** The default is POST. */
  method?: string;
  headers?: ResponseHeaders;
  /** Text, an `xml` fragment, bytes, or any other value to send as JSON. */
  body?: unknown;
  /** The body is the call, as the journal reports it. */
  webhook?: boolean;
  /** A wait between the response and the callback. */
  delay?: DelayDefinition;
  /** For the whole callback. The default is 10s. */
  timeout?: Duration;
  /** Accepts any TLS certificate. */
  insecure?: boolean;
}

export interface FaultOptions {
  /** `Client` or `Sender` when the request is to blame. The default is `Server`. */
  code?: string;
  reason?: string;
  /** An `xml` fragment, text, or a plain object. */
  detail?: unknown;
  /** The name of a fault that the WSDL declares. */
  name?: string;
  subcode?: string;
  actor?: string;
}

// The type parameters let the declarations of `mockwright types` check a reply or a fault against its operation.
export class ScriptReply<Options = unknown> {
  declare readonly '~reply': Options;

  constructor(readonly options: ReplyOptions) {}
}

export class ScriptFault<Name = string> {
  declare readonly '~fault': Name;

  constructor(readonly options: FaultOptions) {}
}

/** A response with its own status or headers. */
export function reply<Options = { body?: Untyped; soapHeader?: Untyped }>(
  options?: Omit<ReplyOptions, keyof Options> & NoInfer<Options>,
): ScriptReply<Options>;
export function reply(options: ReplyOptions = {}): ScriptReply {
  checkKeys('reply()', options, [
    'status',
    'statusText',
    'connection',
    'headers',
    'body',
    'trailers',
    'soapHeader',
    'attachments',
    'delay',
    'callbacks',
    'proxy',
    'stream',
    'repeat',
    'close',
  ]);
  const { status } = options;
  if (status !== undefined && !(Number.isInteger(status) && status >= 200 && status <= 999)) {
    throw new RangeError(`reply() needs a status from 200 to 999, and got ${JSON.stringify(status)}`);
  }
  return new ScriptReply(options);
}

/** A SOAP Fault in the request's version. Return it or throw it. */
export function fault<Name extends string = never>(
  options: (FaultOptions & { name?: Name }) | string = {},
): ScriptFault<NoInfer<Name>> {
  if (typeof options === 'string') return new ScriptFault({ reason: options });
  checkKeys('fault()', options, ['code', 'reason', 'detail', 'name', 'subcode', 'actor']);
  return new ScriptFault(options);
}

/** `name` is that of a helper, such as `reply()`, or of a field. */
export function checkKeys(name: string, options: unknown, known: string[]): void {
  const keys = `{ ${known.join(', ')} }`;
  const usage = name.endsWith('()') ? name.replace('()', `(${keys})`) : `${name} as ${keys}`;
  if (typeof options !== 'object' || options === null) throw new TypeError(`write ${usage}`);
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined) throw new TypeError(`${name} does not take "${unknown}"; write ${usage}`);
}
