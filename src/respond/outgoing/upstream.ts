import type { ClientRequest, IncomingMessage } from 'node:http';
import type { ProxyPlan } from '../delivery/delivery.js';
import { clientLeft, onInterruption } from '../delivery/wait.js';
import type { Exchange } from '../exchange.js';
import { headerLine, overlay } from '../headers/header-lines.js';
import { endToEndHeaders } from '../headers/raw-headers.js';
import { BodyCopy } from './body-copy.js';
import { lengthHeader, openRequest } from './open-request.js';

const IDEMPOTENT = /^(GET|HEAD|OPTIONS|PUT|DELETE)$/;

/** One forwarded call's request to the target. It is given up on silence, or when nobody waits for it. */
export class Upstream {
  /** Set where the client's body is streamed. */
  readonly streamed: BodyCopy | undefined;
  #request?: ClientRequest;
  #response?: IncomingMessage;
  #timer?: NodeJS.Timeout;
  #givenUp?: Error;
  readonly #forget: () => void;

  constructor(
    private readonly plan: ProxyPlan,
    private readonly exchange: Exchange,
  ) {
    this.streamed = exchange.wireBody ? undefined : new BodyCopy(exchange.host.limits);
    this.#forget = onInterruption(exchange, () =>
      this.#giveUp(clientLeft(exchange) ? 'the client left' : 'the server is stopping'),
    );
  }

  async response(): Promise<IncomingMessage> {
    const { wireBody } = this.exchange;
    try {
      return await this.#timed(this.#send());
    } catch (error) {
      // The target may close an idle socket just as we take it.
      const wasStale = this.#request?.reusedSocket && (error as NodeJS.ErrnoException).code === 'ECONNRESET';
      if (wasStale && wireBody && !this.#givenUp && IDEMPOTENT.test(this.#method)) return this.response();
      throw this.#givenUp ?? error;
    }
  }

  /** Only time spent waiting for the target counts as silence, and an event stream may be silent for ever. */
  async *chunks(response: IncomingMessage): AsyncGenerator<Buffer> {
    const isEventStream = response.headers['content-type']?.startsWith('text/event-stream');
    const source = response[Symbol.asyncIterator]() as AsyncIterator<Buffer>;
    try {
      for (;;) {
        const next = await (isEventStream ? source.next() : this.#timed(source.next()));
        if (next.done) return;
        yield next.value;
      }
    } catch (error) {
      throw this.#givenUp ?? error;
    }
  }

  close(): void {
    this.#forget();
    const { incoming } = this.exchange;
    if (this.#request?.writableFinished && this.#response?.complete) return;
    this.#request?.destroy();
    if (this.streamed) incoming.unpipe().resume();
  }

  get #method(): string {
    return this.plan.method ?? this.exchange.request.data.method;
  }

  #send(): Promise<IncomingMessage> {
    const { plan, exchange, streamed } = this;
    const { incoming, request } = exchange;
    const method = this.#method;
    const ownBody = plan.base64 === undefined ? undefined : Buffer.from(plan.base64, 'base64');
    const wireBody = ownBody ?? exchange.wireBody;
    const length = wireBody?.length ?? request.header('content-length');
    const framing =
      length === undefined ? ['Transfer-Encoding', 'chunked'] : lengthHeader(method, Number(length));
    const headers = endToEndHeaders(request.data.rawHeaders, plan.preserveHost ? [] : ['host']);
    // The request's encoding is that of its own body.
    const lines = ownBody ? overlay(plan.headers, [headerLine('content-encoding', null)]) : plan.headers;
    return new Promise((resolve, reject) => {
      const sent = openRequest(
        { ...plan, headers: lines },
        { url: new URL(plan.url), path: plan.path, method, headers, framing },
        exchange,
      );
      this.#request = sent;
      sent.on('error', reject).on('response', (response) => resolve((this.#response = response)));
      sent.on('close', () => reject(new Error('the connection closed without a response')));
      if (!streamed) return void sent.end(wireBody);
      incoming.pipe(sent);
      incoming.on('data', (chunk: Buffer) => {
        streamed.add(chunk);
        this.#timer?.refresh();
      });
    });
  }

  async #timed<T>(work: Promise<T>): Promise<T> {
    const { timeoutMs } = this.plan;
    this.#timer = setTimeout(() => this.#giveUp(`timed out after ${timeoutMs} ms of silence`), timeoutMs);
    try {
      return await work;
    } finally {
      clearTimeout(this.#timer);
      this.#timer = undefined;
    }
  }

  #giveUp(reason: string): void {
    this.#givenUp ??= new Error(reason);
    (this.#response ?? this.#request)?.destroy(this.#givenUp);
  }
}
