import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { textReply } from '../formats/compat/admin-replies.js';
import type { AdminRoute, CompatServer } from '../formats/compat/admin-route.js';
import { refuseForeignCaller, requireToken } from '../control/http/guards.js';
import { HttpError } from '../control/http/http-error.js';
import { localUrl } from '../base/addresses.js';
import { messageOf, Refusal } from '../base/errors.js';
import { BodyRefusal, EMPTY_BODY, readBody, UploadAborted } from '../http/read-body.js';
import type { Reply } from '../http/reply.js';
import { MockRequest } from '../http/request.js';
import { framed } from '../respond/delivery/frame.js';
import { asksForWebSocket } from '../http/websocket.js';
import { serveFeed } from './compat-feed.js';
import { CompatRouter, type FoundRoute } from './compat-router.js';
import type { PortHandler, QuickHandler } from './port-handler.js';

const STATUSES = { invalid: 400, 'not-found': 404, conflict: 409, unavailable: 503 };

export interface AdminHost {
  readonly host: string;
  readonly token: string | undefined;
  readonly controlHost: string;
  readonly controlPort: number;
  readonly server: CompatServer;
  /** Resolves once the start-up files are served. */
  readonly ready: Promise<void>;
  /** Aborted when the server begins to stop. */
  readonly draining: AbortSignal;
}

/** Serves a system's admin routes behind the control endpoint's guards, and leaves other calls to `next`. */
export function compatAdmin(routes: readonly AdminRoute[], host: AdminHost, next: PortHandler): PortHandler {
  const router = new CompatRouter(routes);
  const serve: RequestListener = (incoming, outgoing) => {
    const { method = 'GET', url = '/' } = incoming;
    const found = router.find(method, url, () => requestOf(incoming, EMPTY_BODY));
    if (!found) return next.serve(incoming, outgoing);
    answer(found, incoming, host)
      .catch((error: unknown) => failure(error, incoming, host))
      .then((reply) => reply && send(found.route.proxyTarget ? reply : unsniffed(reply), outgoing))
      .catch((error: unknown) => {
        host.server.log.error(`${method} ${url} could not be answered: ${messageOf(error)}`);
        outgoing.destroy();
      });
  };
  const { quick } = next;
  const serveQuickly: QuickHandler = (transport) =>
    !router.mayTake(transport.request.data.url) && quick?.serve(transport) === true;
  return { serve, quick: quick && { ...quick, serve: serveQuickly } };
}

/** For a port that has only admin routes. */
export const noAdminRoute: PortHandler = {
  serve: ({ method, url }, outgoing) =>
    send(
      unsniffed(
        textReply(
          404,
          `there is no route ${method} ${url}; this is the admin port, and mocks answer on their own\n`,
        ),
      ),
      outgoing,
    ),
};

/** Gives nothing when the connection has become a feed. */
async function answer(
  { route, params }: FoundRoute,
  incoming: IncomingMessage,
  host: AdminHost,
): Promise<Reply | void> {
  const { server } = host;
  const isGuarded = !route.harmless && !route.proxyTarget;
  if (isGuarded) refuseForeignCaller(incoming, host.host);
  // The dashboard asks for the token itself.
  if (route.handle === 'dashboard') return dashboardRedirect(incoming, host);
  if (isGuarded && !route.open) requireToken(incoming, host.token);
  if (route.feed && asksForWebSocket(incoming.headers.upgrade)) return serveFeed(route.feed, incoming, host);
  const body = await readBody(incoming, server.engine.options.limits.bodyBytes);
  await host.ready;
  return route.handle({ request: requestOf(incoming, body), params, server });
}

/** By the name that the browser used, which for a container or a remote machine is not the one that we bound. */
function dashboardRedirect(
  { headers }: IncomingMessage,
  { host, controlHost, controlPort }: AdminHost,
): Reply {
  const name = /^([\w.-]+|\[[\da-f:.]+\])(:\d*)?$/i.exec(headers.host ?? '')?.[1];
  const origin =
    name && controlHost === host ? `http://${name}:${controlPort}` : localUrl(controlHost, controlPort);
  return { status: 302, headers: ['location', `${origin}/`], body: EMPTY_BODY };
}

function failure(error: unknown, { method, url }: IncomingMessage, { server }: AdminHost): Reply {
  const saying = (status: number): Reply => textReply(status, `${messageOf(error)}\n`);
  if (error instanceof Refusal) return saying(STATUSES[error.kind]);
  if (error instanceof BodyRefusal) return saying(error.status);
  if (error instanceof UploadAborted) return saying(400);
  if (error instanceof HttpError) {
    const reply = saying(error.status);
    return { ...reply, headers: [...reply.headers, ...Object.entries(error.headers).flat()] };
  }
  server.log.error(`${method} ${url} failed: ${error instanceof Error ? error.stack : String(error)}`);
  return saying(500);
}

function unsniffed(reply: Reply): Reply {
  return { ...reply, headers: ['x-content-type-options', 'nosniff', ...reply.headers] };
}

function send(reply: Reply, outgoing: ServerResponse): void {
  const whole = framed(reply, outgoing.req.method ?? 'GET');
  outgoing.writeHead(whole.status, whole.statusText, whole.headers).end(whole.body);
}

function requestOf(
  { method = 'GET', url = '/', rawHeaders, socket }: IncomingMessage,
  body: Buffer,
): MockRequest {
  const { localPort: port = 0, remoteAddress = '' } = socket;
  return new MockRequest({
    method,
    url,
    rawHeaders,
    body,
    port,
    secure: 'encrypted' in socket,
    remoteAddress,
  });
}
