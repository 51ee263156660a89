import type { ClosePlan } from '../../respond/websocket/close-plan.js';

/** A push to a mock's WebSockets, as JSON, in which form it goes to the other replicas. */
export interface SentPush {
  mock: string;
  /** Absent: to all its connections. */
  connection?: string;
  message?: { base64: string; isBinary: boolean };
  close?: ClosePlan;
}
