import type { PairEdits } from '../http/edit-pairs.js';
import type { ConnectionDefinition, DelayDefinition, Repeat } from '../model/response-definition.js';
import type { CloseDefinition } from '../model/websocket-definition.js';
import type { ScriptId } from './compile-context.js';

export interface FaultOutput {
  code: string;
  reason: string;
  /** Already XML: a fragment as it is, or text escaped. */
  detailXml?: string;
  /** The detail, when the script gave a plain object or array. */
  detailJson?: string;
  /** The name of a fault that the WSDL declares. */
  name?: string;
  subcode?: string;
  actor?: string;
}

export type ScriptBody =
  | { kind: 'empty' }
  | { kind: 'text' | 'xml'; text: string }
  /** `jsonForXml` is set where the data holds Infinity or NaN: it has "INF" or "NaN" where `text` has null. */
  | { kind: 'json'; text: string; jsonForXml?: string }
  | { kind: 'bytes'; bytes: Buffer }
  | { kind: 'fault'; fault: FaultOutput };

export interface AttachmentOutput {
  /** The Content-ID, without angle brackets. */
  id: string;
  contentType: string;
  bytes: Buffer;
}

export interface CallbackOutput<Body = ScriptBody> {
  url: string;
  method?: string;
  /** Names and values in turn. */
  headers: string[];
  body: Body;
  webhook?: boolean;
  delay?: DelayDefinition;
  timeout?: string;
  insecure?: boolean;
}

export interface ProxyOutput<Body = ScriptBody> {
  url: string;
  method?: string;
  path?: string;
  body?: Body;
  errorStatus?: number;
  headerEdits?: PairEdits;
  cookieEdits?: PairEdits;
  responseBody?: Body;
  /** Names and values in turn. */
  headers: string[];
  removedHeaders: string[];
  stripPrefix?: string;
  preserveHost?: boolean;
  timeout?: string;
  insecure?: boolean;
}

export interface StreamItemOutput<Body = ScriptBody> {
  event?: string;
  data?: Body;
  id?: string;
  retry?: string;
  comment?: string;
  body?: Body;
  delay?: DelayDefinition;
  repeat?: Repeat;
}

/** What a script decided about the sending of its response. The values are not checked yet. */
export interface DeliveryOutput<Body = ScriptBody> {
  delay?: DelayDefinition;
  callbacks?: CallbackOutput<Body>[];
  proxy?: ProxyOutput<Body>;
  statusText?: string;
  connection?: ConnectionDefinition;
  /** Names and values in turn. */
  trailers?: string[];
  stream?: StreamItemOutput<Body>[];
  close?: CloseDefinition;
  repeat?: Repeat;
}

/** What a `response` script returned. Header names and values are not checked yet. */
export interface ScriptOutput {
  body: ScriptBody;
  status?: number;
  /** Names and values in turn. */
  headers?: string[];
  soapHeader?: ScriptBody;
  attachments?: AttachmentOutput[];
  delivery?: DeliveryOutput;
}

/** A script threw, or broke a limit. The message names the mock, the script and, where known, the line. */
export class ScriptError extends Error {}

/** Runs one mock's scripts against the current request. Both methods throw {@link ScriptError}. */
export interface ScriptRunner {
  response(script: ScriptId): ScriptOutput;
  /** Names and values in turn. */
  headers(script: ScriptId): string[];
}
