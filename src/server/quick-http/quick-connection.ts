import { IncomingMessage, type RequestListener, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { CallRecord } from '../../engine/journal/call-record.js';
import type { Transport } from '../../engine/transport.js';
import { messageOf } from '../../base/errors.js';
import type { Log } from '../../base/log.js';
import type { Reply } from '../../http/reply.js';
import { MockRequest } from '../../http/request.js';
import type { Answer } from '../../respond/answer.js';
import { framed } from '../../respond/delivery/frame.js';
import type { DeliveryHost, Exchange } from '../../respond/exchange.js';
import type { Connections } from '../connections.js';
import type { QuickHandler, ServedPort } from '../port-handler.js';
import { sendOnNode } from '../send-on-node.js';
import { answerSoon, writeSoon } from './batch.js';
import { type QuickLimits, readRequest } from './read-request.js';
import { writeReply } from './write-reply.js';

/** Joining the pieces of a request again and again would take quadratic time. */
const MOST_PIECES = 8;

export interface ConnectionHost {
  readonly served: ServedPort;
  readonly serve: QuickHandler;
  readonly deliveryHost: DeliveryHost;
  readonly limits: QuickLimits;
  /** How long the rest of a request may take before node:http gets it. */
  readonly patienceMs: number;
  readonly log: Log;
  /** Gives the socket to node:http, with the bytes that have been taken from it and not answered. */
  readonly handOver: Connections['adopt'];
  /** The connection has closed, or has been handed over. */
  readonly forget: (connection: QuickConnection) => void;
}

/**
 * A connection for as long as its requests are small, prompt, well-formed and one at a time. At the first that is
 * not, node:http gets the socket for good, and enforces the limits.
 */
export class QuickConnection {
  /** How many sweeps have found it idle since its last reply. */
  quietSweeps = 0;
  readonly #remoteAddress: string;
  readonly #secure: boolean;
  #state: 'reading' | 'answering' | 'over' = 'reading';
  #unread?: Buffer;
  #pieces = 0;
  #patience?: NodeJS.Timeout;
  #keepAlive = true;

  constructor(
    private readonly socket: Socket,
    private readonly host: ConnectionHost,
  ) {
    this.#remoteAddress = socket.remoteAddress ?? '';
    this.#secure = 'encrypted' in socket;
    socket.allowHalfOpen = true;
    socket.on('data', this.#onData).on('end', this.#onEnd).on('close', this.#leave).on('error', ignore);
    this.#awaitMore();
  }

  /** Between two calls, with nothing left to write. */
  get isIdle(): boolean {
    return this.#state === 'reading' && !this.#unread && this.socket.writableLength === 0;
  }

  closeAfterCall(): void {
    this.#keepAlive = false;
  }

  cut(): void {
    this.socket.destroy();
  }

  readonly #onData = (chunk: Buffer): void => {
    if (this.#state === 'over') return;
    // A request that does not wait for its reply stays in the socket, for node:http.
    if (this.#state === 'answering') return this.socket.pause().unshift(chunk);
    this.#unread = this.#unread ? Buffer.concat([this.#unread, chunk]) : chunk;
    // A client that does not read its replies is for node:http to slow down.
    const isPrompt = ++this.#pieces < MOST_PIECES && this.socket.writableLength === 0;
    const read = isPrompt ? readRequest(this.#unread, this.host.limits) : undefined;
    if (read === 'unfinished') return this.#awaitMore();
    if (!read) return this.#handOver();

    const { method, url, rawHeaders, body } = read;
    const { port } = this.host.served;
    const secure = this.#secure;
    const remoteAddress = this.#remoteAddress;
    const request = MockRequest.received({ method, url, rawHeaders, body, port, secure, remoteAddress });
    const bytes = this.#unread;
    this.#keepAlive &&= read.keepAlive;
    this.#state = 'answering';
    this.#unread = undefined;
    this.#pieces = 0;
    this.#stopWaiting();
    answerSoon(() => this.host.serve(this.#transportFor(request, bytes)) || this.#handOver(bytes));
  };

  readonly #onEnd = (): void => {
    if (this.#state !== 'reading') return;
    if (this.#unread) this.#handOver();
    else this.#close();
  };

  #transportFor(request: MockRequest, bytes: Buffer): Transport {
    const { body } = request.data;
    // A proxy that streams the body does not read it.
    let wireBody = body.length === 0 ? body : undefined;
    return {
      request,
      readBody: () => void (wireBody = body),
      send: (answer, record) => {
        if (answer.delivery) return this.#deliver(answer, record, { request, wireBody }, bytes);
        this.#orCut(() => {
          const reply = framed(answer.reply, request.data.method);
          record.add(reply, answer.notes);
          writeSoon(() => this.#orCut(() => this.#write(reply)));
        });
      },
    };
  }

  #write(reply: Reply): void {
    if (this.socket.writable) this.#afterReply(writeReply(this.socket, reply, this.#keepAlive));
  }

  #orCut(send: () => void): void {
    try {
      send();
    } catch (error) {
      this.host.log.error(`could not send the response: ${messageOf(error)}`);
      this.cut();
    }
  }

  /** Delays, callbacks and the like need node:http's streams. It reads the request again, only to send this answer. */
  #deliver(
    answer: Answer,
    record: CallRecord,
    call: Pick<Exchange, 'request' | 'wireBody'>,
    bytes: Buffer,
  ): void {
    const send: RequestListener = (incoming, outgoing) => {
      if (call.wireBody) incoming.resume();
      const exchange = { ...call, host: this.host.deliveryHost, incoming, outgoing };
      // Node's parser must finish first, or chaos would end the socket under it.
      queueMicrotask(() => void sendOnNode(answer, record, exchange));
    };
    if (!this.socket.destroyed) return this.#handOver(bytes, send);
    // The client has left, but its call is still recorded, and its callbacks are sent.
    const incoming = new IncomingMessage(this.socket);
    send(incoming, new ServerResponse(incoming));
  }

  #afterReply(staysOpen: boolean): void {
    this.quietSweeps = 0;
    this.#state = 'reading';
    if (!staysOpen || this.socket.readableEnded) this.#close();
    else if (this.socket.isPaused()) this.#handOver();
  }

  #awaitMore(): void {
    this.#patience ??= setTimeout(() => this.#handOver(), this.host.patienceMs);
  }

  #stopWaiting(): void {
    if (this.#patience) clearTimeout(this.#patience);
    this.#patience = undefined;
  }

  #handOver(unread = this.#unread, serveUnread?: RequestListener): void {
    const { socket } = this;
    this.#unread = undefined;
    this.#state = 'over';
    this.#leave();
    if (socket.destroyed) return;
    socket.off('data', this.#onData).off('end', this.#onEnd).off('close', this.#leave);
    this.host.handOver(socket, unread, serveUnread);
  }

  #close(): void {
    this.#state = 'over';
    this.#stopWaiting();
    this.socket.resume().destroySoon();
  }

  readonly #leave = (): void => {
    this.#stopWaiting();
    this.host.forget(this);
  };
}

/** A socket that fails also closes. */
function ignore(): void {}
