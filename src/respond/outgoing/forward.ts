import type { IncomingMessage } from 'node:http';
import { finished } from 'node:stream/promises';
import type { CallNotes } from '../../model/call.js';
import { pairsOf } from '../../http/edit-pairs.js';
import type { Reply } from '../../http/reply.js';
import type { MockRequest } from '../../http/request.js';
import { amendReply } from '../amend-reply.js';
import type { Answer } from '../answer.js';
import type { ProxyPlan } from '../delivery/delivery.js';
import { framed } from '../delivery/frame.js';
import { onInterruption, sleep } from '../delivery/wait.js';
import { AT_ONCE, paceOf, writeBody } from '../delivery/write-body.js';
import type { AddNotes, Exchange } from '../exchange.js';
import { withoutControls } from '../headers/header-text.js';
import { endToEndHeaders, varyingBy, withHeaders, withoutHeaders } from '../headers/raw-headers.js';
import { problemReply } from '../problem-reply.js';
import { BodyCopy } from './body-copy.js';
import { edited } from './edit-response.js';
import { causeOf, hasLooped } from './open-request.js';
import { rewriteHeaders } from './rewrite-headers.js';
import { Upstream } from './upstream.js';

/** How long a failed call waits for the rest of its upload, so that the journal has the body. */
const UPLOAD_GRACE_MS = 1000;

type Head = Omit<Reply, 'body'>;

/** Forwards a call and streams the target's response back. */
export async function forward(given: ProxyPlan, answer: Answer, exchange: Exchange): Promise<AddNotes> {
  const plan = { ...given, url: given.url || namedOrigin(exchange.request) };
  if (plan.url === '') {
    // Otherwise any caller could reach any host, just by naming it in a header.
    const detail = `mock "${plan.mock}" passes on only calls that come through the forward proxy; use the port of --forward-proxy as the client's proxy, or give "proxy" a URL`;
    return new ForwardedCall(plan, answer, exchange).refuse(
      problemReply(502, 'The proxy failed', detail),
      detail,
    );
  }
  const call = new ForwardedCall(plan, answer, exchange);
  if (hasLooped(plan, exchange)) {
    const detail = `mock "${plan.mock}" forwards to itself, by way of ${call.target}; point its proxy at another server`;
    return call.refuse(problemReply(508, 'Proxy loop', detail), detail);
  }
  return call.run();
}

/** Where a call through the forward proxy was meant to go. Empty for any other call. */
function namedOrigin(request: MockRequest): string {
  const { proxyPort, secure } = request.data;
  return proxyPort ? `${secure ? 'https' : 'http'}://${request.header('host')}` : '';
}

class ForwardedCall {
  readonly target: string | undefined;
  #upstream?: Upstream;

  constructor(
    private readonly plan: ProxyPlan,
    private readonly answer: Answer,
    private readonly exchange: Exchange,
  ) {
    this.target = plan.url ? new URL(plan.url).origin + plan.path : undefined;
  }

  async run(): Promise<AddNotes> {
    const upstream = (this.#upstream = new Upstream(this.plan, this.exchange));
    let response: IncomingMessage;
    try {
      response = await upstream.response();
      if ((response.statusCode ?? 0) < 200) throw new Error(`it answered with status ${response.statusCode}`);
    } catch (error) {
      upstream.close();
      const detail = this.#explain(error);
      return this.refuse(this.#errorReply(detail), detail);
    }
    try {
      return await this.#relay(upstream, response);
    } finally {
      upstream.close();
    }
  }

  async refuse(reply: Reply, detail: string): Promise<AddNotes> {
    const { exchange } = this;
    if (this.#upstream?.streamed) {
      await sleep(UPLOAD_GRACE_MS, (wake) => {
        finished(exchange.incoming).then(wake, wake);
        return onInterruption(exchange, wake);
      });
    }
    // Without the mock's CORS headers, a page could not read the cause.
    const lines = this.plan.responseHeaders.filter(({ key }) => key.startsWith('access-control-'));
    const sent = framed(
      { ...reply, headers: withHeaders(reply.headers, lines) },
      exchange.request.data.method,
    );
    const addNotes = await this.#record(sent, { errors: [detail] });
    exchange.outgoing.writeHead(sent.status, sent.headers).end(sent.body);
    return addNotes;
  }

  async #relay(upstream: Upstream, response: IncomingMessage): Promise<AddNotes> {
    const { exchange } = this;
    const { outgoing, host, request } = exchange;
    // A 304's length is that of a body that does not come, so a mock's own status must not carry it.
    const received = response.statusCode === 304 ? undefined : response.headers['content-length'];
    const { responseBase64, method } = this.plan;
    const ownBody = responseBase64 === undefined ? undefined : Buffer.from(responseBase64, 'base64');
    // So is the length of the answer to a HEAD that the client did not send.
    const stated = ownBody
      ? String(ownBody.length)
      : method === 'HEAD' && request.data.method !== method
        ? '0'
        : received;
    const length = stated === undefined ? undefined : Number(stated);
    const head = this.#head(response, stated);
    const drip = this.answer.delivery?.drip;
    const pace = drip ? paceOf(drip, length) : AT_ONCE;
    const copy = new BodyCopy(host.limits);
    exchange.onRelayed?.(0);
    outgoing.writeHead(head.status, head.statusText, head.headers);
    const hasBody = request.data.method !== 'HEAD' && head.status !== 204 && head.status !== 304;
    if (hasBody && length === undefined) outgoing.flushHeaders();

    // The client knows that the response is over by its last byte, which so waits for the journal.
    let last: Buffer | undefined;
    let errors: string[] | undefined;
    try {
      for await (const chunk of ownBody ? [ownBody] : upstream.chunks(response)) {
        copy.add(chunk);
        exchange.onRelayed?.(chunk.length);
        if (copy.size === length) last = chunk;
        else await writeBody(chunk, pace, exchange);
      }
    } catch (error) {
      errors = [this.#explain(error)];
    }
    const { bytes, decoded, truncatedFrom } = await copy.kept(head.headers);
    const headers = decoded
      ? withoutHeaders(head.headers, ['content-encoding', 'content-length'])
      : head.headers;
    const addNotes = await this.#record(
      { ...head, headers, body: bytes },
      errors && { errors },
      truncatedFrom,
    );
    if (last) await writeBody(last, pace, exchange);
    if (response.rawTrailers.length > 0)
      outgoing.addTrailers(pairsOf(response.rawTrailers) as [string, string][]);
    if (errors) outgoing.destroy();
    else outgoing.end();
    return addNotes;
  }

  #head(
    { statusCode = 502, statusMessage = '', rawHeaders }: IncomingMessage,
    length: string | undefined,
  ): Head {
    const { status, statusText, responseHeaders, vary, rewriting } = this.plan;
    const received = endToEndHeaders(rewriting ? rewriteHeaders(rawHeaders, rewriting) : rawHeaders);
    const ownCookies = responseHeaders.filter(({ key, value }) => key === 'set-cookie' && value !== null);
    const replacing = responseHeaders.filter((line) => !ownCookies.includes(line));
    const merged = edited([...withHeaders(received, replacing), ...withHeaders([], ownCookies)], this.plan);
    const headers = withoutHeaders(vary ? varyingBy(merged, vary) : merged, [
      'content-length',
      'transfer-encoding',
      'trailer',
    ]);
    if (length !== undefined && status !== 204) headers.push('content-length', length);
    return {
      status: status ?? statusCode,
      statusText: statusText ?? (status === undefined ? withoutControls(statusMessage) : undefined),
      headers,
    };
  }

  #explain(error: unknown): string {
    return `mock "${this.plan.mock}" could not forward to ${this.target}: ${causeOf(error)}`;
  }

  #errorReply(detail: string): Reply {
    const { status = 502, headers = [], base64 } = this.plan.onError ?? {};
    const reply = { status, headers, body: Buffer.from(base64 ?? '', 'base64') };
    return base64 === undefined
      ? amendReply({ reply }, problemReply(status, 'The proxy failed', detail), true).reply
      : reply;
  }

  async #record(reply: Reply, notes: CallNotes | undefined, replySize?: number): Promise<AddNotes> {
    const { exchange, answer, target } = this;
    const sent = await this.#upstream?.streamed?.kept(exchange.request.data.rawHeaders);
    const sizes =
      (sent?.truncatedFrom ?? replySize) ? { request: sent?.truncatedFrom, reply: replySize } : undefined;
    return exchange.record(reply, { ...answer.notes, proxiedTo: target, ...notes }, sent?.bytes, sizes);
  }
}
