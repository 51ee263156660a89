import { maskCall, type RecordedCall } from './mask-call.js';
import type { Secrets } from './secrets.js';

interface Entry {
  call: RecordedCall;
  arrival: number;
  /** How many of the secrets' traced values it has been searched for. */
  searched: number;
}

/** The calls so far, masked as they come in. */
export class RecordedCalls {
  bytes = 0;
  readonly #entries: Entry[] = [];

  constructor(readonly secrets: Secrets | undefined) {}

  get count(): number {
    return this.#entries.length;
  }

  /** Gives the call as it is kept. */
  add(given: RecordedCall, arrival: number): RecordedCall {
    const searched = this.secrets?.traced.length ?? 0;
    const entry = { call: this.secrets ? maskCall(given, this.secrets) : given, arrival, searched };
    this.#entries.push(entry);
    this.bytes +=
      given.request.data.body.length + given.reply.body.length + given.reply.headers.join().length;
    return this.#current(entry);
  }

  /** In the order in which they came. */
  list(): RecordedCall[] {
    return this.#entries.sort((a, b) => a.arrival - b.arrival).map((entry) => this.#current(entry));
  }

  /** A value may prove to be a credential only later, when a client sends it back as one. */
  #current(entry: Entry): RecordedCall {
    const { secrets } = this;
    const fresh = secrets?.traced.slice(entry.searched) ?? [];
    if (!secrets || fresh.length === 0) return entry.call;
    entry.searched += fresh.length;
    const { request, reply } = entry.call;
    const heads = [request.data.url, ...request.data.rawHeaders, ...reply.headers].join('\n');
    if (fresh.some((value) => [heads, request.data.body, reply.body].some((part) => part.includes(value))))
      entry.call = maskCall(entry.call, secrets);
    return entry.call;
  }
}
