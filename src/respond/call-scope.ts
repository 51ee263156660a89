import { timeOn } from '../base/clock.js';
import type { Fake } from '../base/fake-type.js';
import { type Random, seededRandom } from '../base/random.js';
import type { Reply } from '../http/reply.js';
import type { AnswerInput } from './answer.js';

/** What the parts of one response share during one call. */
export class CallScope {
  /** Why the request was refused, for an `invalid` response. */
  reasons: readonly string[] = [];
  /** The response, once it is known, for callbacks. */
  reply?: Reply;
  fake?: Fake;
  #random?: Random;
  #now?: number;

  constructor(readonly input: AnswerInput) {}

  get random(): Random {
    return (this.#random ??= seededRandom(this.input.seed));
  }

  /** One instant for the whole response. */
  get now(): number {
    return (this.#now ??= timeOn(this.input.clock));
  }
}
