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
