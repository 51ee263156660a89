import type { Context } from 'koa';
import type * as Touk from '../../formats/touk/server-control.js';
import { decodeText } from '../../http/charset.js';
import { parseMediaType } from '../../http/media-type.js';
import { readBody } from '../../http/read-body.js';
import type { Reply } from '../../http/reply.js';
import type { Control, Handler } from '../route.js';

export const runToukCommand: Handler = async (ctx, control) => {
  const body = await readBody(ctx.req, control.engine.options.limits.bodyBytes);
  const text = decodeText(body, parseMediaType(ctx.get('content-type')).parameters.get('charset'));
  sendReply(ctx, await (await touk(control)).post(text));
};

export const listToukMocks: Handler = async (ctx, control) =>
  sendReply(ctx, await (await touk(control)).list());

export const exportToukMocks: Handler = async (ctx, control) =>
  sendReply(ctx, await (await touk(control)).configuration());

export const refuseToukMethod: Handler = async (ctx) => {
  const { exceptionReply } = await import('../../formats/touk/replies.js');
  sendReply(ctx, exceptionReply('Unknown request'));
};

/** Loaded on first use, because it brings an XML parser into the main process. */
async function touk({ engine, root }: Control): Promise<ReturnType<typeof Touk.serverControl>> {
  const { serverControl } = await import('../../formats/touk/server-control.js');
  return serverControl(engine, root);
}

function sendReply(ctx: Context, { status, headers, body }: Reply): void {
  ctx.status = status;
  ctx.body = body;
  for (let at = 0; at < headers.length; at += 2) ctx.set(headers[at] ?? '', headers[at + 1] ?? '');
}
