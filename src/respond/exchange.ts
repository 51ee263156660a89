import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Call, CallNotes } from '../model/call.js';
import type { Limits } from '../base/limits.js';
import type { Log } from '../base/log.js';
import type { Reply } from '../http/reply.js';
import type { MockRequest } from '../http/request.js';

/** What the server lends to deliveries. */
export interface DeliveryHost {
  /** Unique to this server, so that a proxied call that comes back can be recognised. */
  readonly id: string;
  readonly log: Log;
  readonly limits: Limits;
  /** Aborts when the server stops: waits end, and callbacks are given up. */
  readonly stopping: AbortSignal;
}

export type AddNotes = (later: CallNotes) => void;

/** One call on its socket, in the main process. */
export interface Exchange {
  readonly host: DeliveryHost;
  readonly request: MockRequest;
  readonly incoming: IncomingMessage;
  readonly outgoing: ServerResponse;
  /** The body as it was sent, before decompression. Undefined while `incoming` is still unread. */
  readonly wireBody: Buffer | undefined;
  /**
   * Puts the call in the journal. Call it exactly once, before the client can see the end of the response.
   * `streamedBody` is the request's body where it was streamed. `truncated` has the real size of a body of which
   * only the beginning was kept. The function that it returns adds notes later.
   */
  record(
    reply: Reply,
    notes?: CallNotes,
    streamedBody?: Buffer,
    truncated?: { request?: number; reply?: number },
  ): AddNotes;
  /** Hears the size of each piece of a proxied body as it comes, and 0 for the head. */
  onRelayed?(bytes: number): void;
  /** The call as the JSON API reports it, once it is recorded. */
  reported(): Call | undefined;
}
