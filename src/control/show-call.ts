import { findHeader } from '../http/multi-map.js';
import { reportCall } from '../engine/journal/report-call.js';
import { withOperation } from '../engine/journal/with-operation.js';
import type { JournalEntry } from '../engine/stores/journal-store.js';
import type { Call, CallSummary } from './api-types.js';

const LONGEST_URL = 2000;

export const showCall = (entry: JournalEntry): Call => reportCall(withOperation(entry));

export function summarizeCall(entry: JournalEntry): CallSummary {
  const { id, mock, matched, request, reply, notes = {}, truncated } = withOperation(entry);
  const { operation, errors = [], validationErrors = [], callbacks = [] } = notes;
  return {
    id,
    time: new Date(entry.time).toISOString(),
    durationMs: Math.round(entry.durationMs * 100) / 100,
    mock,
    matched,
    operation,
    method: request.method,
    url: request.url.slice(0, LONGEST_URL),
    proxiedHost: notes.proxyPort ? findHeader(request.rawHeaders, 'host')?.slice(0, LONGEST_URL) : undefined,
    port: request.port,
    remoteAddress: request.remoteAddress,
    status: reply.status,
    requestBytes: truncated?.request ?? request.body.length,
    responseBytes: truncated?.reply ?? reply.body.length,
    hasErrors:
      errors.length + validationErrors.length > 0 || callbacks.some(({ state }) => state === 'failed'),
  };
}
