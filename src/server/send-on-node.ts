import type { CallRecord } from '../engine/journal/call-record.js';
import type { Answer } from '../respond/answer.js';
import { deliver } from '../respond/deliver.js';
import type { Exchange } from '../respond/exchange.js';

/** Sends any answer on node:http's streams, and adds it to `record`. It never rejects. */
export async function sendOnNode(
  answer: Answer,
  record: CallRecord,
  call: Omit<Exchange, 'record' | 'reported'>,
): Promise<void> {
  const endUnderWay = answer.delivery && record.markUnderWay(call.wireBody !== undefined);
  await deliver(answer, {
    ...call,
    record(...sent) {
      endUnderWay?.();
      return record.add(...sent);
    },
    reported: () => record.reported(),
  });
  endUnderWay?.();
}
