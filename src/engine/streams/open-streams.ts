import type { MockRequest } from '../../http/request.js';
import type { Answer } from '../../respond/answer.js';
import { problemReply } from '../../respond/problem-reply.js';
import type { Outcome } from '../journal/call-record.js';
import { OpenStream, type StreamScope } from './open-stream.js';
import { OpenWebSocket } from './open-websocket.js';
import type { SentPush } from './sent-push.js';

const STOPPING = 'the server is stopping';

export const staysOpen = ({ delivery }: Answer): boolean => delivery?.stream !== undefined;

/** The streams and WebSockets that this process has open, in the server and in all its spaces. */
export class OpenStreams {
  readonly #open = new Set<OpenStream>();
  #isStopping = false;

  /** Gives the outcome with a slot in its answer, or a refusal if none is free. @throws Refusal if the space has ended. */
  admit(engine: StreamScope, request: MockRequest, outcome: Outcome): Outcome {
    const { mock, answer } = outcome;
    const { limits, log } = engine.options;
    if (this.#open.size >= limits.streams) {
      const detail = `the limit of ${limits.streams} open streams and WebSockets is reached; close some, or raise --max-streams`;
      log.warn(`refused a call: ${detail}`);
      const reply = problemReply(503, 'Too many open streams', detail);
      const refusal = { reply, notes: { ...answer.notes, errors: [detail] } };
      return { ...outcome, answer: mock?.logic.cors?.decorate(refusal, request) ?? refusal };
    }
    const { space: id } = request.data;
    const space = id === undefined ? undefined : engine.spaces.get(id);
    const stream = [mock, engine, space, (): void => void this.#open.delete(slot)] as const;
    const slot = answer.delivery?.websocket
      ? new OpenWebSocket(request, outcome.kind, ...stream)
      : new OpenStream(...stream);
    this.#open.add(slot);
    if (this.#isStopping) slot.end(STOPPING);
    return { ...outcome, answer: { ...answer, slot } };
  }

  /** Gives how many of this process's connections took it. */
  push(scope: StreamScope, { mock, connection, message: sent, close }: SentPush): number {
    const message = sent && { bytes: Buffer.from(sent.base64, 'base64'), isBinary: sent.isBinary };
    let reached = 0;
    for (const open of this.#open) {
      if (!(open instanceof OpenWebSocket) || open.scope !== scope || open.mock?.name !== mock) continue;
      if ((connection ?? open.id) === open.id && open.onPush?.({ message, close })) reached++;
    }
    return reached;
  }

  /** Asks every stream to end, and those that open later too. */
  stop(): void {
    this.#isStopping = true;
    for (const stream of this.#open) stream.end(STOPPING);
  }
}
