import { messageOf } from '../../base/errors.js';
import { EMPTY_BODY } from '../../http/read-body.js';
import { upgradeToWebSocket } from '../../http/websocket.js';
import type { Answer } from '../answer.js';
import type { WebSocketPlan } from '../delivery/delivery.js';
import { sendReply } from '../delivery/send-reply.js';
import type { AddNotes, Exchange } from '../exchange.js';
import { problemReply } from '../problem-reply.js';
import type { Conversation } from './conversation.js';
import { tooLargeReason, WebSocketConnection } from './websocket-connection.js';

/** Completes the handshake, and resolves when the connection has closed. */
export async function acceptWebSocket(
  plan: WebSocketPlan,
  answer: Answer,
  exchange: Exchange,
): Promise<AddNotes> {
  const { host, incoming } = exchange;
  const conversation = answer.slot as Conversation;
  const upgrade = await upgradeToWebSocket(incoming, {
    mostBytes: host.limits.messageBytes,
    tooLargeReason: tooLargeReason(host.limits),
    protocols: plan.protocols,
    headers: answer.reply.headers,
  }).catch((error: unknown) => `the WebSocket handshake failed: ${messageOf(error)}`);
  if (typeof upgrade === 'string') {
    const reply = problemReply(400, 'Bad Request', upgrade);
    return sendReply({ reply, notes: { ...answer.notes, errors: [upgrade] } }, exchange);
  }

  const connection = conversation.id;
  const addNotes = exchange.record(
    { status: 101, headers: upgrade.sentHeaders, body: EMPTY_BODY },
    { ...answer.notes, stream: { state: 'open', connection } },
  );
  await new WebSocketConnection(upgrade.socket, conversation, host).serve(plan, answer, (outcome) =>
    addNotes({ stream: { ...outcome, connection } }),
  );
  return addNotes;
}
