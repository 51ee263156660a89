import type { NearMiss } from './mismatch.js';

/** Lower-case names; a repeated header is a list. */
export type ReportedHeaders = Record<string, string | string[]>;

/** Text is in `body`. Bytes that are not UTF-8 are in `bodyBase64`, so text in another charset is in both. */
export interface ReportedBody {
  body?: string;
  bodyBase64?: string;
  /** The body's real size, when the journal holds only its beginning. */
  truncatedFrom?: number;
}

export interface ReportedRequest extends ReportedBody {
  method: string;
  /** The path and query as they were sent. */
  url: string;
  path: string;
  query: Record<string, string | string[]>;
  headers: ReportedHeaders;
  port: number;
  secure: boolean;
  remoteAddress: string;
}

export interface ReportedResponse extends ReportedBody {
  /** 0 when the connection was broken on purpose. */
  status: number;
  headers: ReportedHeaders;
}

export interface CallbackOutcome {
  method: string;
  url: string;
  state: 'pending' | 'done' | 'failed';
  status?: number;
  error?: string;
  durationMs?: number;
}

export const describeCallback = ({ method, url, state, status, error }: CallbackOutcome): string =>
  `${method} ${url} → ${error ?? status ?? state}`;

/** In the journal, each message of a WebSocket has its connection's id in this header. */
export const CONNECTION_HEADER = 'x-mockwright-connection';

export const isMessageMethod = (method: string): boolean => method === 'MESSAGE' || method === 'PUSH';

/** How a stream or a WebSocket stands. */
export interface StreamOutcome {
  state: 'open' | 'closed';
  /** `server`: for a cause of its own, which `reason` gives. */
  closedBy?: 'mock' | 'client' | 'server';
  reason?: string;
  /** How many events, chunks or messages were sent, once it is closed. */
  sent?: number;
  /** A WebSocket's id. */
  connection?: string;
  /** The code that a WebSocket was closed with. */
  code?: number;
}

/** What happened during a call, besides the request and the response. */
export interface CallNotes {
  /** The operation of a service, where the mock worked it out. */
  operation?: string;
  /** Script, proxy and other errors. */
  errors?: string[];
  /** Why the request or the response broke its schema or `require`. */
  validationErrors?: string[];
  /** What scripts wrote to `console`. */
  logs?: string[];
  /** For an unmatched call: the closest mocks. */
  nearMisses?: NearMiss[];
  /** The chaos that was applied. */
  chaos?: string;
  /** The forward proxy's port, for a call that came through it. */
  proxyPort?: number;
  /** Where the call was forwarded. */
  proxiedTo?: string;
  callbacks?: CallbackOutcome[];
  stream?: StreamOutcome;
}

/** One call, as the JSON API reports it. */
export interface Call extends CallNotes {
  /** Rises with each call. */
  id: number;
  /** ISO 8601. */
  time: string;
  durationMs: number;
  /** The mock that answered. A default mock is named here although `matched` is false. */
  mock: string | null;
  matched: boolean;
  /** Mocks that this call names, and that have another name by now. */
  renamed?: { from: string; to: string }[];
  request: ReportedRequest;
  response: ReportedResponse;
}

export interface CallReport {
  /** Every call counted, kept or not. */
  total: number;
  /** How many of those the journal no longer holds. */
  dropped: number;
  /** Oldest first. */
  calls: Call[];
}
