/** A complete response, ready for the socket. */
export interface Reply {
  status: number;
  statusText?: string;
  /** Names and values in turn, as Node's `rawHeaders`. */
  headers: string[];
  body: Buffer;
}
