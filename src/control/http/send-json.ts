import type { Context } from 'koa';
import { stringifyJson } from '../../json/json.js';

/** Indented, because people read these in a terminal. */
export function sendJson(ctx: Context, value: unknown, type = 'application/json'): void {
  ctx.body = `${stringifyJson(value, 2)}\n`;
  ctx.set('content-type', type);
}
