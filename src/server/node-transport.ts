import type { TLSSocket } from 'node:tls';
import type Koa from 'koa';
import type { CallRecord } from '../engine/journal/call-record.js';
import type { Transport } from '../engine/transport.js';
import { BodyRefusal, decompressBody, EMPTY_BODY, hasBody, readWireBody } from '../http/read-body.js';
import { MockRequest } from '../http/request.js';
import type { Answer } from '../respond/answer.js';
import type { DeliveryHost } from '../respond/exchange.js';
import type { ServedPort } from './port-handler.js';
import { sendOnNode } from './send-on-node.js';
import { FREE_BYTES, type UploadShare } from './upload-budget.js';

/** A call that Koa has received on node:http. It can have any body and any delivery. */
export class NodeTransport implements Transport {
  request: MockRequest;
  /** As it was sent. Undefined while it is unread, as it stays for a proxy that streams it. */
  #wireBody: Buffer | undefined;

  constructor(
    private readonly ctx: Koa.Context,
    private readonly host: DeliveryHost,
    { port, proxied }: ServedPort,
    private readonly share: UploadShare,
  ) {
    const { method, url, socket, req } = ctx;
    const { rawHeaders } = req;
    const remoteAddress = socket.remoteAddress ?? '';
    this.request = MockRequest.received({
      method,
      url,
      rawHeaders,
      body: EMPTY_BODY,
      port,
      secure: proxied?.secure ?? (socket as Partial<TLSSocket>).encrypted === true,
      proxyPort: proxied?.proxyPort,
      remoteAddress,
    });
    this.#wireBody = hasBody(req) ? undefined : EMPTY_BODY;
  }

  async readBody(): Promise<void> {
    if (this.#wireBody) return;
    const { bodyBytes } = this.host.limits;
    this.#wireBody = EMPTY_BODY;
    const wireBody = (this.#wireBody = await readWireBody(this.ctx.req, bodyBytes, this.share.resize));
    const encoding = this.request.header('content-encoding');
    const body = encoding ? await this.#decompress(wireBody, encoding) : wireBody;
    this.request = new MockRequest({ ...this.request.data, body });
  }

  /** Its size is known only afterwards, so a body that is not small first waits for room for the largest. */
  async #decompress(wireBody: Buffer, encoding: string): Promise<Buffer> {
    const { bodyBytes } = this.host.limits;
    try {
      return await decompressBody(wireBody, encoding, Math.min(FREE_BYTES, bodyBytes));
    } catch (error) {
      if (!(error instanceof BodyRefusal && error.status === 413)) throw error;
    }
    await this.share.resize(wireBody.length + bodyBytes);
    const body = await decompressBody(wireBody, encoding, bodyBytes);
    await this.share.resize(wireBody.length + body.length);
    return body;
  }

  send(answer: Answer, record: CallRecord): Promise<void> {
    const { ctx, host, request } = this;
    // A mock decides every byte of its response, which Koa's own writer would adjust.
    ctx.respond = false;
    return sendOnNode(answer, record, {
      host,
      request,
      incoming: ctx.req,
      outgoing: ctx.res,
      wireBody: this.#wireBody,
    });
  }
}
