const MB = 1024 * 1024;

export interface Limits {
  /** Of a request body, before and after decompression. */
  bodyBytes: number;
  /** Of all request bodies that mock ports hold at once. Further uploads wait. */
  inFlightBytes: number;
  headerBytes: number;
  /** Nesting of an XML or JSON body. */
  depth: number;
  /** How long a client may take to send one request. */
  uploadMs: number;
  scriptMs: number;
  scriptMemoryBytes: number;
  scriptOutputBytes: number;
  /** Of one port's `state`, as JSON. */
  stateBytes: number;
  journalEntries: number;
  journalBytes: number;
  /** How many streams and WebSockets one process can have open. */
  streams: number;
  /** Of one event, chunk or WebSocket message. */
  messageBytes: number;
  /** How many tunnels the forward proxy can have open. */
  tunnels: number;
  /** How many spaces can exist at once. */
  spaces: number;
  /** How long a space may go unused, unless it asks for another time. */
  spaceIdleMs: number;
}

export const DEFAULT_LIMITS: Limits = {
  bodyBytes: 32 * MB,
  inFlightBytes: 64 * MB,
  headerBytes: 64 * 1024,
  depth: 256,
  uploadMs: 60_000,
  scriptMs: 2000,
  scriptMemoryBytes: 256 * MB,
  scriptOutputBytes: 32 * MB,
  stateBytes: 64 * MB,
  journalEntries: 10_000,
  journalBytes: 64 * MB,
  streams: 1000,
  messageBytes: 8 * MB,
  tunnels: 1000,
  spaces: 1000,
  spaceIdleMs: 600_000,
};
