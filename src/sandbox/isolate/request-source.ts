import { rememberRecent } from '../../model/remember-recent.js';
import type { RequestHead } from './crossing.js';

/** Scripts see only copies of its parts. */
const readHead = rememberRecent((json) => JSON.parse(json) as RequestHead);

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
