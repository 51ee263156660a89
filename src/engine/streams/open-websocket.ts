import { randomUUID } from 'node:crypto';
import { messageOf } from '../../base/errors.js';
import { EMPTY_BODY } from '../../http/read-body.js';
import type { Reply } from '../../http/reply.js';
import type { MockRequest, PathParams } from '../../http/request.js';
import type { Answer } from '../../respond/answer.js';
import { failureAnswer } from '../../respond/failure-answer.js';
import type { Conversation, Message, Push } from '../../respond/websocket/conversation.js';
import { CallRecord } from '../journal/call-record.js';
import type { Mock } from '../mock.js';
import { withCaptures } from '../mock-logic.js';
import { paramsOf, splitPath } from '../routing/path-pattern.js';
import { messageRequest, typeOfMessage } from './message-request.js';
import { OpenStream } from './open-stream.js';

const SILENCE: Reply = { status: 101, headers: [], body: EMPTY_BODY };

const asReply = (message: Message): Reply => ({
  status: 101,
  headers: typeOfMessage(message),
  body: message.bytes,
});

/** Each of its messages is a call of the mock: it has an entry in the journal, but takes no use. */
export class OpenWebSocket extends OpenStream implements Conversation {
  readonly id = randomUUID();
  onPush?: (push: Push) => boolean;
  readonly #params: PathParams;

  constructor(
    private readonly handshake: MockRequest,
    private readonly kind: 'matched' | 'unmatched' | 'uncounted',
    ...stream: ConstructorParameters<typeof OpenStream>
  ) {
    super(...stream);
    const { logic, pattern } = stream[0] as Mock;
    this.#params = withCaptures(logic, handshake, paramsOf(pattern, splitPath(handshake.rawPath)));
  }

  async hear(message: Message): Promise<Answer & { isJournalled: boolean }> {
    const arrivedAt = performance.now();
    const request = messageRequest(this.handshake, this.id, message);
    const answer = await this.#answer(request).catch((error: unknown) =>
      failureAnswer(request, messageOf(error), false),
    );
    const single = singleMessage(answer);
    const reply = single ? asReply(single) : answer.reply.status === 101 ? SILENCE : answer.reply;
    this.#record(request, { reply, notes: answer.notes }, arrivedAt);
    return { ...answer, isJournalled: single !== undefined };
  }

  noteSent(message: Message): void {
    this.#record(messageRequest(this.handshake, this.id), { reply: asReply(message) }, performance.now());
  }

  async #answer(request: MockRequest): Promise<Answer> {
    const { mock, scope } = this;
    if (!mock?.logic.message || !scope.mocks.serves(mock)) return { reply: SILENCE };
    const steps = scope.workers.stepsFor(scope.route(request));
    return steps.respond({ mock, params: this.#params, use: 0, answerer: 'message' });
  }

  #record(request: MockRequest, answer: Answer, arrivedAt: number): void {
    const { mock, kind } = this;
    new CallRecord(this.scope.journal, request, { kind, mock, answer }, arrivedAt).add(
      answer.reply,
      answer.notes,
    );
  }
}

function singleMessage({ reply, delivery }: Answer): Message | undefined {
  const { pieces = [], repeat } = delivery?.stream ?? {};
  const [piece] = pieces;
  const isSingle = pieces.length === 1 && piece?.kind && !piece.delayMs && !piece.repeat && !repeat;
  return isSingle ? { bytes: reply.body, isBinary: piece.kind === 'binary' } : undefined;
}
