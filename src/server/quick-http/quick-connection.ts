import type { Socket } from 'node:net';
import { Batch } from '../../model/batch.js';
import type { Limits } from '../../model/limits.js';
import { EMPTY_BODY } from '../../model/read-body.js';
import type { Reply } from '../../model/reply.js';
import { type PlainHead, readPlainHead } from './read-plain-head.js';
import { type ReplyBytes, replyBytes } from './reply-bytes.js';

const MOST_HEAD_BYTES = 8192;
const MOST_BODY_BYTES = 65_536;
/** Joining the pieces of a request again and again would take quadratic time. */
const MOST_PIECES = 8;

/** Takes a whole request and later calls the connection's `reply`, or gives false to leave it to Node. */
export type PlainHandler = (head: PlainHead, body: Buffer, connection: PlainConnection) => boolean;

export interface ConnectionHost {
  readonly limits: Limits;
  readonly handle: PlainHandler;
  /** Makes Node's server listen to the socket. */
  readonly handOver: (socket: Socket, unread: Buffer | undefined) => void;
  /** The connection has closed, or has been handed over. */
  readonly forget: (connection: PlainConnection) => void;
}

/**
 * A connection for as long as its requests are plain: small, prompt, well-formed and one at a time. At the
 * first that is not, Node's server gets the socket for good, with every unanswered byte, and enforces the limits.
 */
export class PlainConnection {
  static readonly #reads = new Batch<PlainConnection>('answer', (connection) => connection.#read());
  static readonly #writes = new Batch<PlainConnection>('write', (connection) => connection.#write());

  readonly remoteAddress: string;
  /** How many sweeps have found it idle since its last reply. */
  quietSweeps = 0;
  #state: 'reading' | 'answering' | 'over' = 'reading';
  #unread?: Buffer;
  #pieces = 0;
  #patience?: NodeJS.Timeout;
  #keepAlive = true;
  #due?: ReplyBytes;

  constructor(
    private readonly socket: Socket,
    private readonly host: ConnectionHost,
  ) {
    this.remoteAddress = socket.remoteAddress ?? '';
    socket.on('data', this.#onData).on('end', this.#onEnd).on('close', this.#leave).on('error', ignore);
    this.#awaitMore();
  }

  /** Between two calls, with nothing left to write. */
  get isIdle(): boolean {
    return this.#state === 'reading' && !this.#unread && this.socket.writableLength === 0;
  }

  /** @throws when the reply cannot be written as HTTP. */
  reply(reply: Reply): void {
    this.#due = replyBytes(reply, this.#keepAlive);
    PlainConnection.#writes.add(this);
  }

  closeAfterCall(): void {
    this.#keepAlive = false;
  }

  cut(): void {
    this.socket.destroy();
  }

  readonly #onData = (chunk: Buffer): void => {
    if (this.#state === 'over') return;
    // A request that does not wait for its reply stays in the socket, for Node.
    if (this.#state === 'answering') return this.socket.pause().unshift(chunk);
    this.#unread = this.#unread ? Buffer.concat([this.#unread, chunk]) : chunk;
    if (++this.#pieces < MOST_PIECES) PlainConnection.#reads.add(this);
    else this.#handOver();
  };

  readonly #onEnd = (): void => {
    this.#read();
    if (this.#state !== 'reading') return;
    if (this.#unread) this.#handOver();
    else this.#close();
  };

  #read(): void {
    const bytes = this.#unread;
    if (!bytes) return;
    const { limits, handle } = this.host;
    const head = readPlainHead(bytes, Math.min(MOST_HEAD_BYTES, limits.headerBytes));
    // A client that does not read its replies is Node's to slow down.
    if (!head || this.socket.writableLength > 0) return this.#handOver();
    const { bodyBytes, keepAlive } = head.headers;
    const missing = head.end + bodyBytes - bytes.length;
    if (bodyBytes > MOST_BODY_BYTES || bodyBytes > limits.bodyBytes || missing < 0) return this.#handOver();
    if (missing > 0) return this.#awaitMore();
    this.#keepAlive &&= keepAlive;
    if (!handle(head, bodyBytes > 0 ? bytes.subarray(head.end) : EMPTY_BODY, this)) return this.#handOver();
    this.#state = 'answering';
    this.#unread = undefined;
    this.#pieces = 0;
    this.#stopWaiting();
  }

  #write(): void {
    const { socket } = this;
    const { pieces, keepAlive } = this.#due as ReplyBytes;
    this.#due = undefined;
    if (!socket.writable) return;
    for (const piece of pieces) socket.write(piece);
    this.quietSweeps = 0;
    this.#state = 'reading';
    if (!keepAlive || socket.readableEnded) this.#close();
    else if (socket.isPaused()) this.#handOver();
  }

  /** Node's clock for a slow upload starts at the hand-over, so this wait is a small part of the limit. */
  #awaitMore(): void {
    this.#patience ??= setTimeout(() => this.#handOver(), Math.min(1000, this.host.limits.uploadMs / 10));
  }

  #stopWaiting(): void {
    if (this.#patience) clearTimeout(this.#patience);
    this.#patience = undefined;
  }

  #handOver(): void {
    const { socket } = this;
    const unread = this.#unread;
    this.#unread = undefined;
    this.#state = 'over';
    this.#leave();
    if (socket.destroyed) return;
    socket.off('data', this.#onData).off('end', this.#onEnd).off('close', this.#leave);
    this.host.handOver(socket, unread);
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
