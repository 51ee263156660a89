import { editPairs, type Pair, pairsOf, withoutPairs } from '../../http/edit-pairs.js';
import type { ProxyPlan } from '../delivery/delivery.js';

/** The headers of the target's response, after the changes that a script has asked for. */
export function edited(raw: string[], { headerEdits, cookieEdits, responseBase64 }: ProxyPlan): string[] {
  if (!headerEdits && !cookieEdits && responseBase64 === undefined) return raw;
  const received = withoutPairs(pairsOf(raw), responseBase64 === undefined ? [] : ['content-encoding']);
  const headers = editPairs(received, headerEdits);
  if (!cookieEdits) return headers.flat();
  const cookies = headers
    .filter(([name]) => name.toLowerCase() === 'set-cookie')
    .map(([, line]): Pair => [line.replace(/=.*/s, ''), line.slice(line.indexOf('=') + 1)]);
  return [
    ...withoutPairs(headers, ['set-cookie']).flat(),
    ...editPairs(cookies, cookieEdits).flatMap((cookie) => ['Set-Cookie', cookie.join('=')]),
  ];
}
