import { messageOf } from '../../base/errors.js';
import type { Link } from './link.js';
import { ignoreOutage } from './outage.js';
import { script } from './script.js';

const TICK_MS = 250;
const STILL_WORKING_MS = 1000;

/** How long each kind of request waits for a replica that says nothing, and for one that says it is working. */
const PATIENCE = {
  flush: { silentMs: 2000, mostMs: 10_000 },
  refilled: { silentMs: 2000, mostMs: 2000 },
  clock: { silentMs: 2000, mostMs: 2000 },
  push: { silentMs: 2000, mostMs: 10_000 },
  spaces: { silentMs: 5000, mostMs: 120_000 },
  ports: { silentMs: 2000, mostMs: 5000 },
  mocks: { silentMs: 5000, mostMs: 120_000 },
};

type Topic = keyof typeof PATIENCE;

interface Request {
  topic: Topic;
  from: string;
  number: number;
  body: unknown;
}

interface Answer {
  number: number;
  working?: true;
  body?: unknown;
}

/** Counts with NUMSUB, because PUBLISH also counts pattern subscribers, which never answer. */
const ASK = script(`
  redis.call('PUBLISH', ARGV[1], ARGV[2])
  return redis.call('PUBSUB', 'NUMSUB', ARGV[1])[2]`);

/**
 * Asks the other replicas. Nobody keeps a list of them: Redis tells how many heard a request, and
 * that is how many answers to wait for.
 */
export class Peers {
  readonly #handlers = new Map<Topic, (body: never) => unknown>();
  readonly #waiting = new Map<number, (answer: Answer) => void>();
  readonly #working = new Set<Promise<unknown>>();
  #lastNumber = 0;

  constructor(private readonly link: Link) {}

  /** `handle` gives the answer. If it fails, the answer is empty. */
  on(topic: Topic, handle: (body: never) => unknown): void {
    this.#handlers.set(topic, handle);
  }

  async join(): Promise<void> {
    await this.link.listen(`answers:${this.link.id}`, (message) => {
      const answer = JSON.parse(message.toString()) as Answer;
      this.#waiting.get(answer.number)?.(answer);
    });
    await this.link.listen('requests', (message) => {
      const request = JSON.parse(message.toString()) as Request;
      if (request.from === this.link.id) return;
      const work = this.#serve(request).finally(() => this.#working.delete(work));
      this.#working.add(work);
    });
  }

  /** Unsubscribes, and answers the requests already received, so that their senders do not time out. */
  async leave(): Promise<void> {
    await this.link.stopListening('requests');
    await Promise.all(this.#working);
  }

  /** Gives the answers of the other replicas that answered in time. @throws Refusal when Redis is down. */
  async ask<T>(topic: Topic, body?: unknown): Promise<T[]> {
    const { link } = this;
    const request: Request = { topic, from: link.id, number: ++this.#lastNumber, body };
    const { silentMs, mostMs } = PATIENCE[topic];
    const answers: (T | undefined)[] = [];
    let [expected, silent, waited] = [Infinity, 0, 0];
    let end = (): void => undefined;
    const ended = new Promise<void>((resolve) => (end = resolve));
    this.#waiting.set(request.number, (answer) => {
      silent = 0;
      if (!answer.working && answers.push(answer.body as T) >= expected) end();
    });
    const timer = setInterval(() => {
      [silent, waited] = [silent + TICK_MS, waited + TICK_MS];
      if (silent >= silentMs || waited >= mostMs || link.outage !== undefined) end();
    }, TICK_MS);
    try {
      expected =
        (await link.evaluate<number>(ASK, [], [link.channel('requests'), JSON.stringify(request)])) - 1;
      if (answers.length < expected) await ended;
    } finally {
      clearInterval(timer);
      this.#waiting.delete(request.number);
    }
    if (answers.length < expected && link.outage === undefined)
      link.log.warn(`went on without ${expected - answers.length} of the other replicas: no answer in time`);
    return answers.filter((answer) => answer !== undefined);
  }

  async #serve({ topic, from, number, body }: Request): Promise<void> {
    const { link } = this;
    const send = (answer: Answer): Promise<unknown> =>
      link
        .run((redis) => redis.publish(link.channel(`answers:${from}`), JSON.stringify(answer)))
        .catch(ignoreOutage);
    const timer = setInterval(() => void send({ number, working: true }), STILL_WORKING_MS);
    let result: unknown;
    try {
      result = await this.#handlers.get(topic)?.(body as never);
    } catch (error) {
      link.log.debug(`could not serve another replica's request (${topic}): ${messageOf(error)}`);
    }
    clearInterval(timer);
    await send({ number, body: result });
  }
}
