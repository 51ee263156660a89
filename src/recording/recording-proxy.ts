import { randomUUID } from 'node:crypto';
import { once, setMaxListeners } from 'node:events';
import {
  createServer,
  type IncomingMessage,
  type Server,
  type ServerResponse,
  STATUS_CODES,
} from 'node:http';
import type { AddressInfo } from 'node:net';
import { requestOf } from '../contracts/format/provider-response.js';
import type { Draft } from '../engine/draft.js';
import type { EngineOptions } from '../engine/engine-options.js';
import { messageOf, Refusal } from '../base/errors.js';
import { findHeader } from '../http/multi-map.js';
import { BodyRefusal, decompressBody, readWireBody, UploadAborted } from '../http/read-body.js';
import type { Reply } from '../http/reply.js';
import { hostFits } from '../http/host.js';
import { MockRequest, type RequestData } from '../http/request.js';
import { rawPathOf, rawQueryOf } from '../http/url-parts.js';
import { deliver } from '../respond/deliver.js';
import { clientLeft } from '../respond/delivery/wait.js';
import type { DeliveryHost, Exchange } from '../respond/exchange.js';
import { headerItems, withoutHeaders } from '../respond/headers/raw-headers.js';
import { problemReply } from '../respond/problem-reply.js';
import type { RecordedCall } from './mask-call.js';
import { type Arrivals, isEventStream } from './recorded-stream.js';
import type { RecordableProxy } from './recording-options.js';

const SWEEP_MS = 20;

/** How an event stream came. */
export interface StreamTiming {
  arrivals: Arrivals;
  /** The client left, or the recording stopped, before the target ended it. */
  wasCut: boolean;
}

/** `fault` says why the call must not be replayed. `arrival` rises with each request. */
type CallListener = (
  call: RecordedCall & { timing?: StreamTiming },
  arrival: number,
  fault: string | undefined,
) => void;

/** Has a proxy mock answer every call, on its own port or the forward proxy's. Calls go to the listener, and not to the journal. */
export class RecordingProxy {
  readonly #server: Server;
  readonly #host: DeliveryHost;
  readonly #stopping = new AbortController();
  readonly #underWay = new Map<Promise<void>, ServerResponse>();
  #joined?: RecordableProxy;
  #arrivals = 0;

  constructor(
    private readonly proxy: Draft,
    { log, limits }: Pick<EngineOptions, 'log' | 'limits'>,
    private readonly onCall: CallListener,
  ) {
    setMaxListeners(0, this.#stopping.signal);
    // A proxy keeps a body of up to a quarter of the journal's size.
    const keeping = { ...limits, journalBytes: limits.bodyBytes * 4 };
    this.#host = { id: randomUUID(), log, limits: keeping, stopping: this.#stopping.signal };
    const options = { maxHeaderSize: limits.headerBytes, requireHostHeader: false, keepAliveTimeout: 65_000 };
    this.#server = createServer(options, (incoming, outgoing) => this.#take(incoming, outgoing));
  }

  /** Takes the forward proxy's calls to these hosts, in place of listening. @throws Refusal */
  join(forwardProxy: RecordableProxy, hosts: readonly string[]): void {
    if (forwardProxy.recorder)
      throw new Refusal('conflict', 'another recording is using the forward proxy; stop it first');
    this.#joined = forwardProxy;
    forwardProxy.recorder = {
      takes: (host) => hosts.some((pattern) => hostFits(pattern, host)),
      serve: (incoming, outgoing, secure) =>
        this.#take(incoming, outgoing, { secure, proxyPort: forwardProxy.port }),
    };
  }

  #take(incoming: IncomingMessage, outgoing: ServerResponse, proxied?: Partial<RequestData>): void {
    const call = this.#serve(incoming, outgoing, proxied).finally(() => this.#underWay.delete(call));
    this.#underWay.set(call, outgoing);
  }

  /** Gives the real port. @throws Refusal */
  async listen(host: string, port: number): Promise<number> {
    try {
      await once(this.#server.listen({ host, port }), 'listening');
    } catch (error) {
      throw new Refusal('invalid', `cannot listen on port ${port}: ${messageOf(error)}; choose another port`);
    }
    this.#server.on('error', (error) => this.#host.log.error(messageOf(error)));
    return (this.#server.address() as AddressInfo).port;
  }

  /** Frees the port at once, and gives the calls under way `drainMs` to finish. */
  async close(drainMs: number): Promise<void> {
    if (this.#joined) this.#joined.recorder = undefined;
    const sweep = setInterval(() => this.#server.closeIdleConnections(), SWEEP_MS);
    const cut = setTimeout(() => {
      this.#stopping.abort();
      this.#server.closeAllConnections();
      for (const outgoing of this.#underWay.values()) outgoing.destroy();
    }, drainMs);
    await new Promise((resolve) => this.#server.close(resolve));
    // An event stream that was cut is still to be recorded.
    await Promise.all(this.#underWay.keys());
    clearInterval(sweep);
    clearTimeout(cut);
    this.proxy.dispose();
  }

  async #serve(
    incoming: IncomingMessage,
    outgoing: ServerResponse,
    proxied?: Partial<RequestData>,
  ): Promise<void> {
    const arrival = ++this.#arrivals;
    const { method = 'GET', url: written = '/', rawHeaders } = incoming;
    const url = [rawPathOf(written), rawQueryOf(written)].filter(Boolean).join('?');
    const { bodyBytes } = this.#host.limits;
    const exchangeFor = (body: Buffer, wireBody: Buffer): Exchange => {
      const { data } = requestOf(method, url, withKnownEncodings(rawHeaders), body);
      const request = new MockRequest({ ...data, ...proxied });
      const arrivals: Arrivals = [];
      const onRelayed = (bytes: number): void => {
        const before = arrivals.at(-1)?.[0] ?? 0;
        if (before <= bodyBytes) arrivals.push([before + bytes, performance.now()]);
      };
      const record: Exchange['record'] = (reply, notes, _streamed, truncated) => {
        const isStream = arrivals.length > 0 && isEventStream(reply.headers);
        const wasCut =
          isStream && notes?.errors !== undefined && (clientLeft(exchange) || this.#stopping.signal.aborted);
        const errors = wasCut ? undefined : notes?.errors;
        const tooLarge = `the response is larger than ${bodyBytes} bytes; raise --max-body-size`;
        const fault =
          errors?.join('; ').replace(/^mock ".*?" /, '') ?? (truncated ? tooLarge : whyEncoded(reply));
        this.onCall({ request, reply, timing: isStream ? { arrivals, wasCut } : undefined }, arrival, fault);
        return () => undefined;
      };
      const exchange = {
        host: this.#host,
        request,
        incoming,
        outgoing,
        wireBody,
        record,
        onRelayed,
        reported: () => undefined,
      };
      return exchange;
    };
    try {
      const wireBody = await readWireBody(incoming, bodyBytes);
      const encoding = findHeader(rawHeaders, 'content-encoding') ?? '';
      const exchange = exchangeFor(await decompressBody(wireBody, encoding, bodyBytes), wireBody);
      await deliver(await this.proxy.answer(exchange.request), exchange);
    } catch (error) {
      if (error instanceof UploadAborted) return;
      const status = error instanceof BodyRefusal ? error.status : 500;
      const reply = problemReply(status, STATUS_CODES[status] ?? '', messageOf(error));
      await deliver(
        { reply, notes: { errors: [messageOf(error)] } },
        exchangeFor(Buffer.alloc(0), Buffer.alloc(0)),
      );
    }
  }
}

/** Such a body could not be masked. */
function whyEncoded({ headers, body }: Reply): string | undefined {
  const coding = headerItems(headers, 'content-encoding').find((item) =>
    /^(x-gzip|gzip|deflate|br|zstd|compress)$/.test(item),
  );
  if (coding === undefined || body.length === 0) return undefined;
  return `its ${coding} body cannot be decompressed, or is then larger than --max-body-size`;
}

/** The target must not choose a coding that cannot be undone for the file. */
function withKnownEncodings(raw: readonly string[]): string[] {
  // Nor one that would hide where the events of a stream end.
  const wantsEvents = headerItems(raw, 'accept').includes('text/event-stream');
  const known = headerItems(raw, 'accept-encoding').filter(
    (item) => !wantsEvents && /^(gzip|deflate|br|identity)\b/.test(item),
  );
  return [
    ...withoutHeaders(raw, ['accept-encoding']),
    ...(known.length > 0 ? ['Accept-Encoding', known.join(', ')] : []),
  ];
}
