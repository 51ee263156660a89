import type { WebSocket } from 'ws';
import type { Limits } from '../../base/limits.js';
import { TOO_LARGE } from '../../http/websocket.js';
import type { StreamOutcome } from '../../model/call.js';
import type { Answer } from '../answer.js';
import type { Delivery, WebSocketPlan } from '../delivery/delivery.js';
import { onAbort, sleep } from '../delivery/wait.js';
import type { DeliveryHost } from '../exchange.js';
import { isEndless, offsetOf, type Piece, piecesOf } from '../stream/stream-plan.js';
import { type ClosePlan, DROPPED, MOST_REASON_BYTES } from './close-plan.js';
import type { Conversation, Message, Push } from './conversation.js';

const [GOING_AWAY, POLICY_VIOLATION, INTERNAL_ERROR] = [1001, 1008, 1011];
/** With more than this waiting for the script, the socket is not read, and TCP slows the client down. */
const MOST_UNANSWERED = { messages: 100, bytes: 64 * 1024 };
const MOST_STREAMS = 100;

export const tooLargeReason = ({ messageBytes }: Limits): string =>
  `the message is larger than the limit of ${messageBytes} bytes; raise it with --max-message-size`;

const messageIn = ({ bytes, kind }: Piece): Message => ({ bytes, isBinary: kind === 'binary' });

/** One open WebSocket. Its messages are answered one at a time, in order. */
export class WebSocketConnection {
  /** Aborts once nothing is to be waited for: the connection is closing, or is about to. */
  readonly #closing = new AbortController();
  readonly #unanswered = { messages: 0, bytes: 0 };
  #queue: Promise<void> = Promise.resolve();
  #streams = 0;
  #sent = 0;
  #closedHere?: Pick<StreamOutcome, 'closedBy' | 'code' | 'reason'>;

  constructor(
    private readonly socket: WebSocket,
    private readonly conversation: Conversation,
    private readonly host: DeliveryHost,
  ) {}

  /** Resolves when the connection has closed, and each message that it brought is in the journal. */
  async serve(
    { open }: WebSocketPlan,
    { reply, delivery }: Answer,
    onClose: (outcome: StreamOutcome) => void,
  ): Promise<void> {
    const { socket, conversation } = this;
    const closed = new Promise<[number, Buffer]>((resolve) => socket.on('close', (...why) => resolve(why)));
    socket.on('message', (bytes: Buffer, isBinary) => this.#receive({ bytes, isBinary }));
    socket.on('error', (error) => this.#noteFault(error));
    conversation.onPush = (push) => this.#push(push);
    const forget = onAbort(conversation.ended, () => this.#goAway(String(conversation.ended.reason)));

    for (const piece of piecesOf(open, reply.body)) this.#send(messageIn(piece));
    this.#queue = this.#play(delivery ?? {}, reply.body.subarray(offsetOf(open, open.pieces.length)), false);
    socket.resume();

    const [code, reason] = await closed;
    forget();
    this.#closing.abort();
    const byClient = { closedBy: 'client', code, reason: reason.toString() } as const;
    const how = this.#closedHere ?? byClient;
    onClose({ state: 'closed', ...how, reason: how.reason || undefined, sent: this.#sent });
    await this.#queue;
  }

  get #isOpen(): boolean {
    return this.socket.readyState === this.socket.OPEN;
  }

  #receive(message: Message): void {
    this.#countUnanswered(1, message.bytes.length);
    this.#queue = this.#queue.then(async () => {
      await this.#answer(message);
      this.#countUnanswered(-1, -message.bytes.length);
    });
  }

  #countUnanswered(messages: number, bytes: number): void {
    const now = this.#unanswered;
    now.messages += messages;
    now.bytes += bytes;
    if (now.messages > MOST_UNANSWERED.messages || now.bytes > MOST_UNANSWERED.bytes) this.socket.pause();
    else if (this.socket.isPaused) this.socket.resume();
  }

  async #answer(message: Message): Promise<void> {
    const { reply, delivery = {}, notes, isJournalled } = await this.conversation.hear(message);
    if (reply.status !== 101) return this.#refuse(INTERNAL_ERROR, notes?.errors?.at(-1) ?? '');
    if (delivery.delayMs) await this.#wait(delivery.delayMs);
    await this.#play(delivery, reply.body, isJournalled);
  }

  /** Sends a stream, and then closes if asked. It resolves at the first delay, so that later messages need not wait. */
  #play({ stream = { pieces: [] }, close }: Delivery, body: Buffer, isJournalled: boolean): Promise<void> {
    return new Promise((letOthersIn) => {
      const waitAside = (ms: number): Promise<void> => {
        letOthersIn();
        return this.#wait(ms);
      };
      const play = async (): Promise<void> => {
        if (isEndless(stream) && !stream.pieces.some(({ delayMs }) => delayMs)) letOthersIn();
        for (const piece of piecesOf(stream, body)) {
          if (piece.delayMs > 0 || !piece.kind) await waitAside(piece.delayMs);
          // A single answer is still owed to a client that is about to be sent away.
          if (this.#closing.signal.aborted && !isJournalled) return;
          if (piece.kind) await this.#sendAndFlush(messageIn(piece), isJournalled);
        }
        if (close?.delayMs) await waitAside(close.delayMs);
        if (close && !this.#closing.signal.aborted) this.#close('mock', close);
      };
      if (++this.#streams > MOST_STREAMS + 1)
        this.#refuse(POLICY_VIOLATION, `a connection can have at most ${MOST_STREAMS} streams under way`);
      void play().then(() => {
        this.#streams--;
        letOthersIn();
      });
    });
  }

  #push({ message, close }: Push): boolean {
    const { messageBytes } = this.host.limits;
    if (message && this.socket.bufferedAmount > messageBytes)
      this.#refuse(
        POLICY_VIOLATION,
        `the client has left more than ${messageBytes} bytes unread; see --max-message-size`,
      );
    if (!this.#isOpen) return false;
    if (message) this.#send(message);
    if (close?.delayMs) void this.#play({ close }, Buffer.alloc(0), false);
    else if (close) this.#close('mock', close);
    return true;
  }

  #send(message: Message, isJournalled = false, onFlushed?: () => void): void {
    if (!this.#isOpen) return onFlushed?.();
    if (!isJournalled) this.conversation.noteSent(message);
    this.#sent++;
    this.socket.send(message.bytes, { binary: message.isBinary }, onFlushed);
  }

  /** A slow client holds up what follows, and so costs no memory. */
  #sendAndFlush(message: Message, isJournalled: boolean): Promise<void> {
    return sleep(Infinity, (wake) => {
      this.#send(message, isJournalled, () => setImmediate(wake));
      return onAbort(this.#closing.signal, wake);
    });
  }

  #wait(ms: number): Promise<void> {
    return sleep(ms, (wake) => onAbort(this.#closing.signal, wake));
  }

  /** The messages that have come are answered first. */
  #goAway(reason: string): void {
    this.#closing.abort();
    this.#queue = this.#queue.then(() => this.#close('server', { code: GOING_AWAY, reason }));
  }

  #refuse(code: number, reason: string): void {
    if (this.#isOpen && code !== INTERNAL_ERROR) this.host.log.warn(`closed a WebSocket: ${reason}`);
    this.#close('server', { code, reason });
  }

  #close(closedBy: 'mock' | 'server', { code, reason }: ClosePlan): void {
    if (!this.#isOpen) return;
    this.#closedHere = { closedBy, code, reason };
    this.#closing.abort();
    if (code === DROPPED) return this.socket.terminate();
    const { read } = new TextEncoder().encodeInto(reason, new Uint8Array(MOST_REASON_BYTES));
    this.socket.close(code, reason.slice(0, read));
  }

  /** The client has broken the protocol or the limit, and ws has begun to close the connection. */
  #noteFault({ code, message }: NodeJS.ErrnoException): void {
    const isTooLarge = code === 'WS_ERR_UNSUPPORTED_MESSAGE_LENGTH';
    const reason = isTooLarge ? tooLargeReason(this.host.limits) : message;
    this.#closedHere ??= { closedBy: 'server', code: isTooLarge ? TOO_LARGE : undefined, reason };
    this.host.log.warn(`closed a WebSocket: ${reason}`);
  }
}
