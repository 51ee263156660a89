import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Engine } from '../engine/engine.js';
import { goesToStreamingProxy } from '../engine/selection/candidates.js';
import { callsUnderWay } from '../engine/verification/calls-under-way.js';
import { findHeader } from '../model/multi-map.js';
import { decompressBody, EMPTY_BODY, hasBody, readWireBody } from '../model/read-body.js';
import { MockRequest } from '../model/request.js';
import type { Answer } from '../respond/answer.js';
import { deliver } from '../respond/deliver.js';
import type { AddNotes, DeliveryHost, Exchange } from '../respond/exchange.js';
import { IncomingCall } from './incoming-call.js';
import type { ServedPort } from './listeners.js';

/** A call that Node's server has read. It can have any body and any delivery. */
export class CallExchange extends IncomingCall implements Exchange {
  wireBody: Buffer | undefined = EMPTY_BODY;
  #withdraw?: () => void;

  constructor(
    engine: Engine,
    readonly host: DeliveryHost,
    readonly incoming: IncomingMessage,
    readonly outgoing: ServerResponse,
    { port, secure }: ServedPort,
  ) {
    const { method = 'GET', url = '/', rawHeaders, socket } = incoming;
    const remoteAddress = socket.remoteAddress ?? '';
    super(
      engine,
      new MockRequest({ method, url, rawHeaders, body: EMPTY_BODY, port, secure, remoteAddress }),
    );
  }

  receive(): Promise<void> | undefined {
    if (!hasBody(this.incoming)) return undefined;
    if (!this.#streamsBody()) return this.#readBody();
    this.wireBody = undefined;
    return undefined;
  }

  deliver(answer: Answer): Promise<void> | void {
    return answer.delivery ? this.#deliverSlowly(answer) : deliver(answer, this);
  }

  override record(...call: Parameters<Exchange['record']>): AddNotes {
    this.#withdraw?.();
    return super.record(...call);
  }

  #streamsBody(): boolean {
    const { engine, request } = this;
    return (
      Boolean(engine.mocks.byPort.get(request.data.port)?.streaming) &&
      goesToStreamingProxy(engine.route(request), engine.turns)
    );
  }

  async #readBody(): Promise<void> {
    const { bodyBytes } = this.host.limits;
    const wireBody = (this.wireBody = await readWireBody(this.incoming, bodyBytes));
    const encoding = findHeader(this.incoming.rawHeaders, 'content-encoding');
    const body = encoding ? await decompressBody(wireBody, encoding, bodyBytes) : wireBody;
    this.request = new MockRequest({ ...this.request.data, body });
    this.refuseDeepBody();
  }

  /** Lets a verification count this call until it is recorded, or its delivery ends without that. */
  async #deliverSlowly(answer: Answer): Promise<void> {
    const unread = this.wireBody ? undefined : { request: 0 };
    const entry = this.entryWith(answer.reply, undefined, undefined, unread);
    this.#withdraw = callsUnderWay(this.engine.journal).add(entry);
    await deliver(answer, this);
    this.#withdraw();
  }
}
