import { verify } from '../../engine/verification/verify.js';
import { Refusal } from '../../model/errors.js';
import { sendProblem } from '../http/problem-details.js';
import { readDocument } from '../http/read-document.js';
import type { Handler } from '../route.js';

export const verifyCalls: Handler = async (ctx, control) => {
  const { engine, root, draining } = control;
  const { value } = await readDocument(ctx, control);
  const waiting = new AbortController();
  const stopWaiting = (): void => waiting.abort();
  if (draining.aborted) throw new Refusal('unavailable', 'the server is stopping');
  draining.addEventListener('abort', stopWaiting);
  ctx.res.once('close', stopWaiting);
  try {
    const verdict = await verify(engine, value, { root, signal: waiting.signal });
    return verdict.ok ? verdict : sendProblem(ctx, 409, verdict.message, undefined, verdict);
  } finally {
    draining.removeEventListener('abort', stopWaiting);
  }
};
