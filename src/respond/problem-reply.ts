import { stringifyJson } from '../json/json.js';
import type { Reply } from '../http/reply.js';

/** An error as RFC 9457 describes it. */
export function problemReply(status: number, title: string, detail: string, extra?: object): Reply {
  const body = Buffer.from(`${stringifyJson({ title, status, detail, ...extra }, 2)}\n`);
  return {
    status,
    headers: ['content-type', 'application/problem+json', 'content-length', String(body.length)],
    body,
  };
}
