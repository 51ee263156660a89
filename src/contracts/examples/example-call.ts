import type { MockDefinition } from '../../model/mock-definition.js';
import type { MockRequest } from '../../http/request.js';
import type { ResponseDefinition } from '../../model/response-definition.js';

/** A request and its answer, from a contract or a recording, on its way to becoming a mock. */
export interface ExampleCall {
  name: string;
  description?: string;
  /** It may hold gaps. */
  request: MockRequest;
  /** The headers that always tell it from calls with other answers. The default is all. */
  choosesBy?: RegExp;
  answer: ResponseDefinition;
  /** Equal for answers that count as the same. The default is the whole answer. */
  answerKey?: string;
  /** As `answerKey`, where that leaves out headers. */
  wholeAnswerKey?: string;
  /** Gives a masked text of the request as it was sent, if a checksum of that may be stored. */
  unmask?: (text: string) => string | undefined;
  settings?: Pick<MockDefinition, 'port' | 'path' | 'match' | 'scenario'>;
}
