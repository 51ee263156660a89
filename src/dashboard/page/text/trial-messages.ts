import type { TrialResult } from '../../../control/api-types.js';
import type { ReportedBody } from '../../../model/call.js';
import { bodyBytes } from './body-bytes.js';

interface Pieces {
  /** One without a kind is a pause. */
  pieces: { kind?: 'text' | 'binary'; size: number }[];
}

/** The messages that a WebSocket would be sent. A trial gives them joined as its body, and their sizes in `delivery`. */
export function trialMessages({ response, delivery = {} }: TrialResult): ReportedBody[] {
  if (response?.status !== 101) return [];
  const { websocket, stream } = delivery as { websocket?: { open: Pieces }; stream?: Pieces };
  const body = bodyBytes(response);
  let offset = 0;
  return [...(websocket?.open.pieces ?? []), ...(stream?.pieces ?? [])]
    .filter(({ kind }) => kind)
    .map(({ kind, size }) => {
      const bytes = body.subarray(offset, (offset += size));
      return kind === 'text'
        ? { body: new TextDecoder().decode(bytes) }
        : { bodyBase64: btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join('')) };
    });
}
