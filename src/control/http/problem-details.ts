import { STATUS_CODES } from 'node:http';
import type { Context, Middleware } from 'koa';
import { messageOf, type Problem, Refusal, type RefusalKind } from '../../base/errors.js';
import type { Log } from '../../base/log.js';
import { BodyRefusal, UploadAborted } from '../../http/read-body.js';
import type { ProblemDetails } from '../api-types.js';
import { HttpError } from './http-error.js';
import { sendJson } from './send-json.js';

const STATUSES: Record<RefusalKind, number> = {
  invalid: 400,
  'not-found': 404,
  conflict: 409,
  unavailable: 503,
};

/** Answers whatever is thrown further in as an RFC 9457 problem. */
export function problemDetails(log: Log): Middleware {
  return async (ctx, next) => {
    try {
      await next();
    } catch (error) {
      const detail = messageOf(error);
      if (error instanceof Refusal) return sendProblem(ctx, STATUSES[error.kind], detail, error.problems);
      if (error instanceof HttpError) ctx.set(error.headers);
      if (error instanceof HttpError || error instanceof BodyRefusal)
        return sendProblem(ctx, error.status, detail);
      if (error instanceof UploadAborted) return sendProblem(ctx, 400, detail);
      log.error(`${ctx.method} ${ctx.url} failed: ${error instanceof Error ? error.stack : detail}`);
      return sendProblem(ctx, 500, detail);
    }
  };
}

/** `more` becomes extension members. */
export function sendProblem(
  ctx: Context,
  status: number,
  detail: string,
  errors: readonly Problem[] = [{ message: detail }],
  more: object = {},
): Promise<void> {
  const title = STATUS_CODES[status] ?? 'Error';
  const problem: ProblemDetails = { type: 'about:blank', title, status, detail, errors: [...errors] };
  ctx.status = status;
  return sendJson(ctx, { ...problem, ...more }, 'application/problem+json');
}
