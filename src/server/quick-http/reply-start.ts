import { STATUS_CODES } from 'node:http';
import type { Reply } from '../../model/reply.js';
import { isToken } from '../../respond/headers/header-text.js';

const HEADER_TEXT = /^[\t -~\x80-\xff]*$/;
/** Headers that take the place of one of ours, or change how the body is sent. */
const SPECIAL = /^(?:connection|date|keep-alive|transfer-encoding)$/i;

/** The status line and the first headers of a reply. */
export interface ReplyStart {
  readonly status: number;
  readonly statusText: string | undefined;
  readonly headers: readonly string[];
  readonly bytes: Buffer;
  /** The values of the special headers among them, by lower-case name. */
  readonly special: ReadonlyMap<string, string> | undefined;
}

/** Replies that follow each other mostly differ only in their length and body. */
let last: ReplyStart | undefined;

/** `count` is how many names and values belong to it. @throws when a header would split the response. */
export function replyStart({ status, statusText, headers }: Reply, count: number): ReplyStart {
  const isSame =
    last?.status === status &&
    last.statusText === statusText &&
    last.headers.length === count &&
    last.headers.every((text, at) => text === headers[at]);
  return last && isSame ? last : (last = write(status, statusText, headers.slice(0, count)));
}

function write(status: number, statusText: string | undefined, headers: readonly string[]): ReplyStart {
  if (statusText !== undefined && !HEADER_TEXT.test(statusText))
    throw new Error('the status text holds a character that HTTP does not allow');
  let text = `HTTP/1.1 ${status} ${statusText ?? STATUS_CODES[status] ?? 'unknown'}\r\n`;
  let special: Map<string, string> | undefined;
  for (let at = 0; at < headers.length; at += 2) {
    const name = headers[at] as string;
    const value = headers[at + 1] as string;
    if (!isToken(name) || !HEADER_TEXT.test(value))
      throw new Error(`the header ${JSON.stringify(name)} holds a character that HTTP does not allow`);
    text += `${name}: ${value}\r\n`;
    if (!SPECIAL.test(name)) continue;
    const key = name.toLowerCase();
    (special ??= new Map()).set(key, `${special.get(key) ?? ''},${value}`);
  }
  return { status, statusText, headers, bytes: Buffer.from(text, 'latin1'), special };
}
