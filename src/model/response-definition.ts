import type { Duration } from './duration.js';
import type { Json } from './json.js';
import type { MatchDefinition } from './match-definition.js';

/** A list gives one header line per item, in order. */
export type HeadersDefinition = Record<string, string | string[]>;

/** What to answer. `Script` is source text, except in the library, which also takes functions. */
export interface ResponseDefinition<ResponseScript = string, HeadersScript = string> {
  statusCode?: number;
  headers?: HeadersDefinition;
  /** A string is sent as it is, and any other value as JSON. */
  body?: Json;
  bodyFile?: string;
  bodyBase64?: string;
  /** A TypeScript function `(req, context) => body`. */
  response?: ResponseScript;
  /** A TypeScript function `(req, context) => headers`. */
  responseHeaders?: HeadersScript;
  /** Sends the request's body back, or with `true` its headers too. */
  echo?: boolean | 'body' | 'headers';
  delay?: Duration | { min: Duration; max: Duration };
}

export interface ResponseChoice<ResponseScript = string, HeadersScript = string> extends ResponseDefinition<
  ResponseScript,
  HeadersScript
> {
  name?: string;
  when?: MatchDefinition;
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

/** Everything that a mock does once it has been chosen. */
export interface AnswerDefinition<ResponseScript = string, HeadersScript = string> extends ResponseDefinition<
  ResponseScript,
  HeadersScript
> {
  /** Wraps the response in a SOAP envelope. */
  soap?: boolean | SoapDefinition;
  /** An XSD or JSON Schema file, or an inline JSON Schema. A request that breaks it gets a 400. */
  schema?: Json;
  /** A request that fails these conditions gets a 400 that lists the reasons. */
  require?: MatchDefinition;
  responses?: ResponseChoice<ResponseScript, HeadersScript>[];
  /** How one of `responses` is chosen. `sequence` stays on the last one, and `cycle` starts again. */
  choose?: 'first' | 'weight' | 'sequence' | 'cycle';
}
