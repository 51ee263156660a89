import type { Context } from 'koa';
import { writeLongJson } from '../../config/offload/common-tasks.js';

/** Indented, because people read these in a terminal. */
export async function sendJson(ctx: Context, value: unknown, type = 'application/json'): Promise<void> {
  ctx.body = `${await writeLongJson(value)}\n`;
  ctx.set('content-type', type);
}
