import type { Packer, Unpacker } from '../base/packed-text.js';

/** A complete response, ready for the socket. */
export interface Reply {
  status: number;
  statusText?: string;
  /** Names and values in turn, as Node's `rawHeaders`. */
  headers: string[];
  body: Buffer;
}

export function replySize({ headers, body }: Reply): number {
  let size = body.length;
  for (const text of headers) size += text.length;
  return size;
}

/** All but the body. */
export const packReply = (packer: Packer, { status, statusText, headers }: Reply): Packer =>
  packer.number(status).text(statusText).texts(headers);

export const unpackReply = (unpacker: Unpacker, body: Buffer): Reply => ({
  status: unpacker.number(),
  statusText: unpacker.optionalText(),
  headers: unpacker.texts(),
  body,
});
