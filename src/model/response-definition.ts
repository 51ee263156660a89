import type { Duration } from './duration.js';
import type { IdentityDefinition } from './https-definition.js';
import type { Json } from '../json/json.js';
import type { MatchDefinition } from './match-definition.js';
import type { EnvText, FilePath } from './schema/schema.js';

/** @integer @minimum 200 @maximum 999 */
export type StatusCode = number;

/** A list gives one header line per item, in order. `null` leaves out a header that would otherwise be sent. */
export type HeadersDefinition = Record<string, string | string[] | null>;

/** It is fixed, drawn evenly from a range, or drawn from a log-normal curve. */
export type DelayDefinition =
  | Duration
  | {
      /** The shortest wait. A draw from the curve is added to it. */
      min?: Duration;
      /** The longest wait. */
      max?: Duration;
      /** Of the curve: half of the draws are shorter. */
      median?: Duration;
      /** Of the curve: how long its tail is. 0.1 is narrow, and 1 very wide. @minimum 0 */
      sigma?: number;
    };

export interface CookieDefinition {
  /** Characters that a cookie cannot hold are percent-encoded. */
  value: string;
  /** The Path attribute. */
  path?: string;
  /** The Domain attribute. */
  domain?: string;
  /** In seconds. 0 deletes the cookie. @integer */
  maxAge?: number;
  /** A date, such as `2030-01-31T00:00:00Z`. */
  expires?: string;
  /** The Secure attribute. */
  secure?: boolean;
  /** The HttpOnly attribute. */
  httpOnly?: boolean;
  /** The SameSite attribute. */
  sameSite?: 'Strict' | 'Lax' | 'None';
}

export const CHAOS_KINDS = [
  'error',
  'reset',
  'empty',
  'hang',
  'malformed',
  'truncate',
  'raw',
  'drip',
] as const;
export type ChaosKind = (typeof CHAOS_KINDS)[number];

export interface ChaosDefinition {
  /** What goes wrong. */
  kind: ChaosKind;
  /** Of the calls, from 0 to 1. Entries without one divide what is left. @minimum 0 @maximum 1 */
  share?: number;
  /** For `error`: one, or a list to draw from. The default is 500, 502, 503 and 504. @minItems 1 */
  statusCode?: StatusCode | StatusCode[];
  /** For `error`: changes only the status. */
  keepBody?: boolean;
  /** For `raw`: written to the socket in place of a response. */
  text?: string;
  /** For `raw`, in place of `text`. */
  base64?: string;
  /** For `raw`: leaves the connection open afterwards. */
  keepOpen?: boolean;
  /** For `drip`: the size of each piece. The default is 1. @integer @minimum 1 */
  bytes?: number;
  /** For `drip`, in place of `bytes`: how many pieces the body is cut into. @integer @minimum 1 */
  pieces?: number;
  /** For `drip`: the wait before each piece. The default is 100 ms. */
  every?: Duration;
  /** For `drip`, in place of `every`: how long the whole body takes. */
  over?: Duration;
}

/** How a response is put on the wire. */
export interface ConnectionDefinition {
  /** Closes the socket after the response, whatever the Connection header says. */
  close?: boolean;
  /** Closes the socket this long after the response. */
  closeDelay?: Duration;
  /** Sends the body in chunks of this many bytes. @integer @minimum 1 */
  chunkSize?: number;
  /** The Connection header, or `none` to leave it out. */
  header?: 'keep-alive' | 'close' | 'none';
  /**
   * The Content-Length to claim, true or not. `false` leaves it out, and closing the socket ends the body.
   * @integer @minimum 0
   */
  contentLength?: number | boolean;
}

/** How Mockwright calls another server, and the client certificate that it shows there. */
export interface OutgoingDefinition extends IdentityDefinition {
  /** An http or https URL. */
  url: EnvText;
  /** Headers of the request that is sent. */
  headers?: HeadersDefinition;
  /** The default is 30s of silence for a proxy, and 10s in all for a callback. */
  timeout?: Duration;
  /** Accepts any TLS certificate. */
  insecure?: boolean;
  /** A PEM file of the authorities to trust, in place of the usual ones. @before cert */
  ca?: FilePath;
}

/** What to change in a target's response, so that the client does not leave for the target. */
export interface RewriteDefinition {
  /** Points Location, Content-Location, Link and Refresh at the address that the client called. */
  rewriteLocation?: boolean;
  /** Takes Domain off each cookie, and fits its Path and Secure to the address that the client called. */
  rewriteCookies?: boolean;
}

/** The request's path and query are added to `url`. `timeout` is the longest silence; the default is 30 s. */
export interface ProxyDefinition extends Omit<OutgoingDefinition, 'url'>, RewriteDefinition {
  /** An http or https URL, or `true` for the host that a call through the forward proxy named. */
  url: EnvText | boolean;
  /** Taken off the front of the request's path. */
  stripPrefix?: string;
  /** A template that takes the place of the request's path. `''` calls `url` as it is written. */
  path?: string;
  /** Sends the client's Host header in place of the target's. */
  preserveHost?: boolean;
  /** Replaces the 502 that is sent when the target cannot be reached. */
  onError?: {
    /** The default is 502. */
    statusCode?: StatusCode;
    /** Headers of the response. */
    headers?: HeadersDefinition;
    /** A string is sent as it is, and any other value as JSON. */
    body?: Json;
  };
}

/** A request that is sent after the response. The default `timeout` is 10 s. */
export interface CallbackDefinition extends OutgoingDefinition {
  /** Conditions on the request. A call that fails them does not get this callback. */
  when?: MatchDefinition;
  /** The default is POST. */
  method?: string;
  /** A string is sent as it is, and any other value as JSON. */
  body?: Json;
  /** A file whose bytes are the body. */
  bodyFile?: FilePath;
  /** The body is the call, as the journal reports it. */
  webhook?: boolean;
  /** A wait between the response and the callback. */
  delay?: DelayDefinition;
  /** Fills in `{{ … }}` in the URL, the headers and the body. The default is the response's. */
  template?: boolean;
}

/** How an answer is sent to the address that the request names. */
export interface ReplyToDefinition extends Omit<OutgoingDefinition, 'url'> {
  /** A wait between the 202 and the answer. */
  delay?: DelayDefinition;
}

/** How many times in all, or `true` for as long as the client stays. @integer @minimum 1 */
export type Repeat = number | boolean;

/** A server-sent event, a plain chunk, or with only `delay` a pause. */
export interface StreamItem {
  /** The event's type. */
  event?: string;
  /** The event's data. A string is sent as it is, and any other value as JSON. */
  data?: Json;
  /** The event's id. A call that has it in Last-Event-ID gets what follows. */
  id?: string;
  /** How long the client is to wait before it reconnects. */
  retry?: Duration;
  /** A line that clients ignore, as for keeping a connection alive. */
  comment?: string;
  /** A plain chunk, in place of an event. A string is sent as it is, and any other value as a line of JSON. */
  body?: Json;
  /** A plain chunk, in base64. */
  bodyBase64?: string;
  /** A wait before it. */
  delay?: DelayDefinition;
  /** Sends this item again, each time after its delay. */
  repeat?: Repeat;
}

export const ENCODINGS = ['gzip', 'br', 'deflate'] as const;
export type Encoding = (typeof ENCODINGS)[number];

/** What to answer. `Script` is source text, except in the library, which also takes functions. @definition response */
export interface ResponseDefinition<ResponseScript = string, HeadersScript = string> {
  /** The default is 200. */
  statusCode?: StatusCode;
  /** The words after the status code. */
  statusText?: string;
  /** Headers of the response. */
  headers?: HeadersDefinition;
  /** Headers that are sent after the body. */
  trailers?: HeadersDefinition;
  /** One Set-Cookie line each. */
  cookies?: Record<string, string | CookieDefinition>;
  /** A string is sent as it is, and any other value as JSON. */
  body?: Json;
  /** A file whose bytes are the body. */
  bodyFile?: FilePath;
  /** The body, in base64. */
  bodyBase64?: string;
  /** Server-sent events or plain chunks, sent one by one. A string alone is a chunk. @minItems 1 */
  stream?: (string | StreamItem)[];
  /** Sends the whole `stream` again. */
  repeat?: Repeat;
  /** A TypeScript function `(req, context) => body`, or an export of a module: `./file.ts#name`. @script */
  response?: ResponseScript;
  /** A TypeScript function `(req, context) => headers`, or an export of a module: `./file.ts#name`. @script */
  responseHeaders?: HeadersScript;
  /** Sends back the request's `body`, its `headers`, or with `true` both. */
  echo?: boolean | 'body' | 'headers';
  /** Fills in `{{ … }}` in the body, in header and cookie values, and in callbacks. */
  template?: boolean;
  /** A wait before the response. */
  delay?: DelayDefinition;
  /** Breaks some or all calls: error, reset, empty, hang, malformed, truncate, raw, drip. */
  chaos?: ChaosKind | ChaosDefinition | (ChaosKind | ChaosDefinition)[];
  /** How the response is put on the wire. */
  connection?: ConnectionDefinition;
  /** `true` follows the client's Accept-Encoding. A named encoding is always used. */
  compress?: boolean | Encoding;
  /** Sends an ETag, and answers Range and the If-… headers with 206, 304, 412 or 416. */
  conditional?: boolean;
  /** Forwards the call to a real service. `true` passes a call through the forward proxy on to its own host. */
  proxy?: EnvText | boolean | ProxyDefinition;
  /** Requests to send after the response. A URL alone is a webhook. */
  callback?: EnvText | CallbackDefinition | (EnvText | CallbackDefinition)[];
}

export const givesBody = ({
  body,
  bodyFile,
  bodyBase64,
  stream,
  response,
  proxy,
  echo,
}: ResponseDefinition): boolean =>
  [body, bodyFile, bodyBase64, stream, response, proxy].some((given) => given !== undefined) ||
  echo === true ||
  echo === 'body';

/** What a choice leaves out, it takes from its mock. */
export interface ResponseChoice<ResponseScript = string, HeadersScript = string> extends ResponseDefinition<
  ResponseScript,
  HeadersScript
> {
  /** A label. */
  name?: string;
  /** The conditions under which this response may be chosen. */
  when?: MatchDefinition;
  /** Its share of the calls. The default is 1. @minimum 0 @before statusCode */
  weight?: number;
}

export interface SoapDefinition {
  /** Absent: the request's version. */
  version?: '1.1' | '1.2';
  /** The envelope's prefix. */
  prefix?: string;
  /** More prefixes to declare on the envelope. */
  namespaces?: Record<string, string>;
}

export interface CorsDefinition {
  /** In each, `*` is any run of characters. Absent: any origin. */
  origins?: string | string[];
  /** Absent: the method that the browser asks for. */
  methods?: string | string[];
  /** Absent: the headers that the browser asks for. */
  headers?: string | string[];
  /** The response headers that a page may read. Absent: all. */
  expose?: string | string[];
  /** Lets pages send cookies. The default is true. */
  credentials?: boolean;
  /** How many seconds a browser may remember a preflight. @integer @minimum 0 */
  maxAge?: number;
  /** Answers a call from any other origin with 403. */
  refuseOthers?: boolean;
}

/** A condition with its own wording. */
export interface Requirement {
  /** Conditions on the request. */
  match: MatchDefinition;
  /** What the 400 says when they fail. */
  reason: string;
}

export const PRINTED_PARTS = ['line', 'host', 'headers', 'body'] as const;
export type PrintedPart = (typeof PRINTED_PARTS)[number];

/** Everything that a mock does once it has been chosen. */
export interface AnswerDefinition<ResponseScript = string, HeadersScript = string> extends ResponseDefinition<
  ResponseScript,
  HeadersScript
> {
  /** Wraps the response in a SOAP envelope. */
  soap?: boolean | SoapDefinition;
  /** An XSD or JSON Schema file, or an inline JSON Schema. A request that breaks it gets a 400. @file */
  schema?: Json;
  /** A request that fails these conditions gets a 400 that lists the reasons. */
  require?: MatchDefinition;
  /** As `require`, in your own words. */
  requirements?: Requirement[];
  /**
   * Replaces that 400. Its template can insert `{{ reasons }}`, and it is never wrapped in an envelope.
   * @before statusCode
   */
  invalid?: ResponseDefinition<ResponseScript, HeadersScript>;
  /** Responses to choose from. @minItems 1 */
  responses?: ResponseChoice<ResponseScript, HeadersScript>[];
  /**
   * How one of `responses` is chosen. `sequence` stays on the last one, and `cycle` starts again. The default
   * is `weight` if any has a weight, else `first` if any has a `when`, else `sequence`.
   */
  choose?: 'first' | 'weight' | 'sequence' | 'cycle';
  /** Sends a SOAP answer to the request's WS-Addressing ReplyTo or FaultTo, and gives the caller a 202. */
  replyTo?: boolean | ReplyToDefinition;
  /** Lets web pages call the mock, and answers their preflights. */
  cors?: boolean | CorsDefinition;
  /** Writes each request, or some parts of it, to the log: `line`, `host`, `headers`, `body`. */
  print?: boolean | PrintedPart | PrintedPart[];
}
