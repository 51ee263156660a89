import type { IncomingHttpHeaders } from 'node:http';
import type { Engine } from '../../engine/engine.js';
import type { HttpsDefinition } from '../../model/https-definition.js';
import type { Log } from '../../base/log.js';
import type { MockInput } from '../../model/mock-input.js';
import type { Reply } from '../../http/reply.js';
import type { MockRequest, PathParams } from '../../http/request.js';

/** What a system may use of the running server. */
export interface CompatServer {
  readonly engine: Engine;
  readonly log: Log;
  /** Files named over an admin route must lie here. */
  readonly root: string;
  /** The mock port. */
  readonly port: number;
  /** Where this machine reaches the mock port. */
  readonly url: string;
  /** A definition that came over a socket, with its files confined to `root`. */
  input(definition: unknown): MockInput;
  /** Reads files as the start did. @throws Refusal */
  load(paths: readonly string[]): Promise<MockInput[]>;
  /** Serves the mock port's mocks and routes on one more port, and gives its real number. @throws Refusal */
  alsoListen(port: number, https?: true | HttpsDefinition): Promise<number>;
  /** Ends the server, once the calls under way have been answered. */
  stop(): void;
}

export interface AdminCall {
  readonly request: MockRequest;
  /** Decoded. */
  readonly params: PathParams;
  readonly server: CompatServer;
}

/** The client at the other end of a WebSocket. */
export interface FeedClient {
  readonly headers: IncomingHttpHeaders;
  send(this: void, text: string): void;
  onMessage(hear: (text: string) => void): void;
  close(): void;
}

/** Talks to a WebSocket client, and gives what is to be done when that has left. */
export type Feed = (server: CompatServer, client: FeedClient) => () => void;

/** Its calls are guarded as those of the control endpoint are, and are not journalled. */
export interface AdminRoute {
  /** Absent: any. */
  readonly method?: string | readonly string[];
  /** With `:param` segments and a final `*rest`. */
  readonly path: string;
  /** A further condition, tested before the body is read. A call that fails it goes to the mocks. */
  when?(request: MockRequest): boolean;
  /** Needs no token: a liveness check. */
  readonly open?: true;
  /** No admin route but a fixed answer of the mock port, which changes and reveals nothing: it has no guards. */
  readonly harmless?: true;
  /** The target of a mock's proxy, with an unguessable path: it has no guards, and its reply is sent as it is. */
  readonly proxyTarget?: true;
  /** Serves a call that asks for a WebSocket, in place of `handle`. */
  readonly feed?: Feed;
  /** `dashboard` redirects to ours. A thrown `Refusal` is sent as text, with 400, 404, 409 or 503. */
  readonly handle: 'dashboard' | ((call: AdminCall) => Reply | Promise<Reply>);
}
