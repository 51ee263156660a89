// What goes over the JSON API. Types only, so that a browser bundle can import this file too.
import type { Verdict } from '../engine/verification/verification.js';
import type { Call, CallNotes, CallReport, ReportedHeaders, ReportedResponse } from '../model/call.js';
import type { Problem } from '../base/errors.js';
import type { Json } from '../json/json.js';
import type { Duration } from '../model/duration.js';
import type { Mismatch } from '../model/mismatch.js';
import type { MockDefinition, StoredMock } from '../model/mock-definition.js';
import type { CloseDefinition } from '../model/websocket-definition.js';

export type { Call, CallReport, MockDefinition, Problem, StoredMock, Verdict };

/** An error, as RFC 9457 lays it out. */
export interface ProblemDetails {
  type: string;
  title: string;
  status: number;
  /** Every fault, one a line. */
  detail: string;
  errors: Problem[];
}

export interface FailedVerification extends ProblemDetails {
  verdict: Verdict;
}

/** What to send to a mock's open WebSockets. */
export interface PushRequest {
  /** A string is sent as text, and any other value as JSON. */
  body?: Json;
  /** A binary message. */
  bodyBase64?: string;
  /** Closes the connection afterwards. A number alone is the code. */
  close?: number | CloseDefinition;
  /** The id of one connection. Absent: all. */
  connection?: string;
}

export interface PushResult {
  /** How many connections it reached, on all replicas. */
  connections: number;
}

export interface MockStatus {
  name: string;
  port: number;
  /** Absent: any method. */
  methods?: readonly string[];
  path?: string;
  /** Without `path`: the text or pattern that its `match` compares the path with. */
  pathHint?: string;
  /** Where the mock's port is reached from the server's own machine. */
  origin: string;
  /** Only in a space: the mock is the server's, and not the space's own. */
  shared?: boolean;
  /** How many calls it has answered. */
  hits: number;
  /** `null`: unlimited. Of a cyclic mock, the uses left in this round. */
  usesLeft: number | null;
  expired: boolean;
  /** ISO 8601. */
  expiresAt?: string;
  /** The mock file that it was loaded from. */
  file?: string;
  warnings: readonly Problem[];
}

export interface ServerStatus {
  version: string;
  /** For mocks that name no port. */
  defaultPort: number;
  /** The most calls that the journal holds. */
  journalEntries: number;
  mocks: MockStatus[];
}

export interface ClockRequest {
  /** ISO 8601, or milliseconds since 1970. */
  now?: string | number;
  /** A frozen clock stands still until it is set or advanced. */
  frozen?: boolean;
  /** Moves the clock on, after `now` has been applied. */
  advance?: Duration;
}

export interface ClockStatus {
  /** ISO 8601. */
  now: string;
  frozen: boolean;
}

export interface SpaceRequest {
  /** A label for lists and the dashboard, such as the test's name. */
  name?: string;
  /** How long the space may go unused before it ends. The default is the server's `--space-idle-timeout`. */
  idleTimeout?: Duration;
}

export interface SpaceStatus {
  id: string;
  name?: string;
  /** Reaches the mocks of the default port, inside the space. */
  url: string;
  /** The control endpoint, for this space alone. */
  controlUrl: string;
  /** ISO 8601. */
  createdAt: string;
  /** In milliseconds. */
  idleTimeout: number;
}

export interface CallFilter {
  mock?: string;
  port?: number;
  matched?: boolean;
  method?: string;
  /** The whole decoded path, where `*` is any run of characters. */
  path?: string;
  /** A status such as 404, or a class such as `5xx`. */
  status?: number | string;
  /** Text to find, in any case, in anything that is reported of a call, as sent or decoded. */
  search?: string;
}

/** Pages are cut by call id, so new calls never shift them. */
export interface CallPaging {
  after?: number;
  before?: number;
  limit?: number;
  /** The default is `oldest` first. */
  order?: 'oldest' | 'newest';
}

export interface CallQuery extends CallFilter, CallPaging {}

export interface CallPage<Item = Call> {
  /** The calls that pass the filters, on every page. */
  total: number;
  /** Calls that the journal no longer holds. */
  dropped: number;
  /** False when the dropped calls could not be checked against the filters, so `total` leaves them out. */
  exact: boolean;
  /** The path and query of the next page, if there is one. */
  next?: string;
  calls: Item[];
}

/** A call without its headers and bodies. */
export interface CallSummary extends Pick<
  Call,
  'id' | 'time' | 'durationMs' | 'mock' | 'matched' | 'operation' | 'renamed'
> {
  method: string;
  /** At most its first 2,000 characters. */
  url: string;
  /** The host that it asked the forward proxy for. */
  proxiedHost?: string;
  port: number;
  remoteAddress: string;
  status: number;
  requestBytes: number;
  responseBytes: number;
  /** A script, a validation, the proxy or a callback failed. */
  hasErrors: boolean;
  /** Only in the event stream: the call was counted, but its mock keeps no history. */
  kept?: false;
}

export interface Scenario {
  name: string;
  state: string;
  /** `start`, and every state that its mocks name. */
  states: string[];
  mocks: string[];
}

export interface ScenarioList {
  /** While paused, calls change no scenario's state. */
  paused: boolean;
  scenarios: Scenario[];
}

export type { ResetRequest } from '../model/reset-request.js';

export interface ImportResult {
  mocks: StoredMock[];
  warnings: Problem[];
}

/** The `request` of a reported call also fits. */
export interface TrialRequest {
  /** The default is the mock's first method, or GET. */
  method?: string;
  /** The path and query as they are sent. Without it, `path` (by default the mock's) and `query` are used. */
  url?: string;
  path?: string;
  query?: Record<string, string | string[]>;
  headers?: ReportedHeaders;
  /** A string is sent as it is, and any other value as JSON. */
  body?: Json;
  bodyBase64?: string;
  /** Whether it came under TLS. The default is whether the mock has `https`. */
  secure?: boolean;
}

export interface CheckResult {
  warnings: readonly Problem[];
}

export interface TrialResult extends CallNotes, CheckResult {
  matched: boolean;
  mismatches: Mismatch[];
  /** Absent when the request does not match. */
  response?: ReportedResponse;
  /** What a real call would go on to do, such as wait or forward. */
  delivery?: object;
  /** The mock's scenario, as it stood. */
  scenario?: { name: string; state: string };
  /** The request matches, but this mock comes first and would take a real call. */
  answeredBy?: string;
}

export type ChangedPart = 'mocks' | 'calls' | 'scenarios' | 'state' | 'spaces';

export type ServerEvent =
  /** New calls. An id that was sent before has new notes. */
  | { event: 'calls'; data: CallSummary[] }
  /** These parts were changed by something other than a call. */
  | { event: 'changed'; data: ChangedPart[] }
  /** The first event, and sent again whenever events were left out: fetch everything afresh. */
  | { event: 'reload'; data: { reason: 'connected' | 'dropped' } };
