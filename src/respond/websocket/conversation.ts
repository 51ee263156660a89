import type { Answer } from '../answer.js';
import type { StreamSlot } from '../stream/stream-slot.js';
import type { ClosePlan } from './close-plan.js';

export interface Message {
  readonly bytes: Buffer;
  readonly isBinary: boolean;
}

/** What the control endpoint asks of a connection. */
export interface Push {
  readonly message?: Message;
  readonly close?: ClosePlan;
}

/** The engine's side of one WebSocket. */
export interface Conversation extends StreamSlot {
  readonly id: string;
  /** Set by whoever holds the socket. Gives false if the connection could not take it. */
  onPush?: (push: Push) => boolean;
  /**
   * Runs the mock's script on a message, and journals it. With `isJournalled`, the answer is a single message that
   * the same entry holds. It never rejects.
   */
  hear(message: Message): Promise<Answer & { isJournalled: boolean }>;
  /** Journals a message that the mock sends. */
  noteSent(message: Message): void;
}
