import type { MockRequest } from '../http/request.js';
import type { Answer } from '../respond/answer.js';
import type { CallRecord } from './journal/call-record.js';
import type { Awaitable } from './stores/awaitable.js';

/** How one call reaches the engine, and how its answer leaves. */
export interface Transport {
  /** It may lack its body until `readBody` has run. */
  readonly request: MockRequest;
  /** Not called where a proxy streams the body. @throws BodyRefusal, UploadAborted */
  readBody(): Awaitable<void>;
  /** Sends the answer, and adds it to `record` before the client can see its end. Never throws. */
  send(answer: Answer, record: CallRecord): Awaitable<void>;
}
