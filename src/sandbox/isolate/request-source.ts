import type { RequestHead } from './crossing.js';

/** The latest head that holds no part of its body. Scripts see only copies of its parts. */
let last: { json: string; head: RequestHead } | undefined;

function readHead(json: string): RequestHead {
  if (json === last?.json) return last.head;
  const head = JSON.parse(json) as RequestHead;
  if (!head.form && !head.parts) last = { json, head };
  return head;
}

/** A request as it crossed into the isolate. */
export class RequestSource {
  #head?: RequestHead;

  constructor(
    private readonly headJson: string,
    readonly text: string,
    /** Only where the bytes are not the UTF-8 of `text`. */
    readonly latin1Bytes: string | undefined,
    /** Only where the XML is one part of the body. */
    readonly xmlText: string | undefined,
  ) {}

  /** Many scripts look only at the body. */
  get head(): RequestHead {
    return (this.#head ??= readHead(this.headJson));
  }
}
