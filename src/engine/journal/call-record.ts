import type { Call, CallNotes } from '../../model/call.js';
import type { Reply } from '../../http/reply.js';
import type { MockRequest } from '../../http/request.js';
import type { Answer } from '../../respond/answer.js';
import type { AddNotes } from '../../respond/exchange.js';
import type { Mock } from '../mock.js';
import type { JournalEntry, JournalStore } from '../stores/journal-store.js';
import { callsUnderWay } from '../verification/calls-under-way.js';
import { reportCall } from './report-call.js';

export interface Outcome {
  readonly answer: Answer;
  readonly mock?: Mock;
  /** A CORS preflight or a fetch of `?wsdl` is `uncounted`: it would spoil the counts that tests verify. */
  readonly kind: 'matched' | 'unmatched' | 'uncounted';
}

type Sent = [reply: Reply, notes?: CallNotes, streamedBody?: Buffer, truncated?: JournalEntry['truncated']];

/** A call's last step: its entry in the journal, with the reply as it was really sent. */
export class CallRecord {
  #entry?: JournalEntry;

  constructor(
    private readonly journal: JournalStore,
    private readonly request: MockRequest,
    private readonly outcome: Outcome,
    private readonly arrivedAt: number,
  ) {}

  add(...sent: Sent): AddNotes {
    if (this.outcome.kind === 'uncounted') return () => undefined;
    const entry = (this.#entry = this.#entryOf(...sent));
    this.journal.add(entry, this.outcome.mock?.keepsHistory ?? true);
    return (later) => this.journal.addNotes(entry, later);
  }

  /** Lets verifications count the call while a delay or a proxy holds up `add`. Returns the way to stop. */
  markUnderWay(hasBody: boolean): () => void {
    const { reply, notes } = this.outcome.answer;
    const entry = this.#entryOf(reply, notes, undefined, hasBody ? undefined : { request: 0 });
    return callsUnderWay(this.journal).add(entry);
  }

  /** The call as the JSON API reports it, once it is added. */
  reported(): Call | undefined {
    return this.#entry && reportCall(this.#entry);
  }

  #entryOf(...[reply, notes, streamedBody, truncated]: Sent): JournalEntry {
    const { mock, kind } = this.outcome;
    const { data } = this.request;
    const durationMs = performance.now() - this.arrivedAt;
    return {
      id: 0,
      time: Date.now() - Math.round(durationMs),
      durationMs,
      mockId: mock?.id,
      mock: mock?.name ?? null,
      matched: kind === 'matched',
      request: streamedBody ? { ...data, body: streamedBody } : data,
      reply,
      notes: data.proxyPort ? { ...notes, proxyPort: data.proxyPort } : notes,
      truncated,
    };
  }
}
