import type { PairEdits } from '../../http/edit-pairs.js';
import type { Encoding, PrintedPart } from '../../model/response-definition.js';
import type { Identity } from '../../model/key-files.js';
import type { HeaderLines } from '../headers/header-lines.js';
import type { Rewriting } from '../outgoing/rewrite-headers.js';
import type { StreamPlan } from '../stream/stream-plan.js';
import type { ClosePlan } from '../websocket/close-plan.js';

/** What the main process still has to do with a reply. It crosses from a worker as JSON. */
export interface Delivery {
  print?: { mock: string; parts: readonly PrintedPart[] };
  delayMs?: number;
  breakage?: Breakage;
  drip?: Drip;
  stream?: StreamPlan;
  /** The call becomes a WebSocket, on which `stream` is sent as messages. */
  websocket?: WebSocketPlan;
  /** Closes a WebSocket after `stream`. */
  close?: ClosePlan;
  /** Names and values in turn. */
  trailers?: string[];
  compress?: true | Encoding;
  connection?: ConnectionPlan;
  /** The target's response takes the place of the reply. */
  proxy?: ProxyPlan;
  callbacks?: readonly CallbackPlan[];
}

export interface WebSocketPlan {
  /** The first messages. In the reply's body, they come before those of `stream`. */
  open: StreamPlan;
  protocols?: readonly string[];
}

/** What happens on the socket in place of a whole response. */
export type Breakage = { kind: 'reset' | 'truncate' } | { kind: 'raw'; base64: string; keepOpen: boolean };

export interface Drip {
  bytes?: number;
  /** In place of `bytes`, where the body's size is known. */
  pieces?: number;
  everyMs: number;
  /** In place of `everyMs`, where the body's size is known. */
  overMs?: number;
}

export interface ConnectionPlan {
  closeAfterMs?: number;
  chunkSize?: number;
  header?: 'keep-alive' | 'close' | 'none';
  contentLength?: number | false;
}

export interface OutgoingPlan {
  /** With the server's id, it marks the request so that a loop can be recognised. */
  mock: string;
  url: string;
  headers: HeaderLines;
  timeoutMs: number;
  insecure?: boolean;
  /** PEM text. */
  ca?: string;
  /** The client certificate. */
  identity?: Identity;
}

/** With an empty `url`, the call goes to the host that it named. */
export interface ProxyPlan extends OutgoingPlan {
  /** The path and query to ask for, which parsing `url` would normalise. */
  path: string;
  /** In place of the request's. */
  method?: string;
  /** In place of the request's body. */
  base64?: string;
  preserveHost?: boolean;
  rewriting?: Rewriting;
  onError?: { status?: number; headers: string[]; base64?: string };
  /** These three are laid over the target's response. */
  status?: number;
  statusText?: string;
  responseHeaders: HeaderLines;
  /** These three then change it. */
  headerEdits?: PairEdits;
  cookieEdits?: PairEdits;
  responseBase64?: string;
  /** A request header that the response depends on. */
  vary?: string;
}

export interface CallbackPlan extends OutgoingPlan {
  method: string;
  delayMs: number;
  /** Absent for a webhook, whose body is the call. */
  base64?: string;
}
