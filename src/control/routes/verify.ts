import { verify } from '../../engine/verification/verify.js';
import { Refusal } from '../../base/errors.js';
import { sendProblem } from '../http/problem-details.js';
import { readDocument } from '../http/read-document.js';
import type { Handler } from '../route.js';

export const verifyCalls: Handler = async (ctx, control) => {
  const { engine, root, draining } = control;
  const { value } = await readDocument(ctx, control);
  const waiting = new AbortController();
  // A client that has left never sees this reason.
  const stopWaiting = (): void =>
    waiting.abort(
      control.space?.ended.aborted
        ? new Refusal('not-found', 'the space has ended')
        : new Refusal('unavailable', 'the server is stopping'),
    );
  if (draining.aborted) stopWaiting();
  draining.addEventListener('abort', stopWaiting);
  ctx.res.once('close', stopWaiting);
  try {
    const verdict = await verify(engine, value, { root, signal: waiting.signal });
    return verdict.ok ? verdict : sendProblem(ctx, 409, verdict.message, undefined, { verdict });
  } finally {
    draining.removeEventListener('abort', stopWaiting);
    ctx.res.off('close', stopWaiting);
  }
};
