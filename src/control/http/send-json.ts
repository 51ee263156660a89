import type { Context } from 'koa';
import { writeLongJson } from '../../config/offload/common-tasks.js';

/** Indented, because people read these in a terminal. */
export async function sendJson(ctx: Context, value: unknown, type = 'application/json'): Promise<void> {
  const text = await writeLongJson(value);
  // Before the body, or Koa looks up a type of its own.
  ctx.set('content-type', type);
  ctx.body = `${text}\n`;
}
