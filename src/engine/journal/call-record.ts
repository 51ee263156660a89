import type { Outcome } from '../engine/answer-call.js';
import type { Engine } from '../engine/engine.js';
import { reportCall } from '../engine/journal/report-call.js';
import type { JournalEntry } from '../engine/stores/journal-store.js';
import type { Call, CallNotes } from '../model/call.js';
import { nestsTooDeeply } from '../model/nesting.js';
import { BodyRefusal } from '../model/read-body.js';
import type { Reply } from '../model/reply.js';
import type { MockRequest } from '../model/request.js';
import type { Answer } from '../respond/answer.js';
import type { AddNotes } from '../respond/exchange.js';

const ignoreNotes = (): void => undefined;

/** One call on its socket, from its first byte to its journal entry. */
export abstract class IncomingCall {
  outcome?: Outcome;
  #entry?: JournalEntry;
  readonly #started = performance.now();

  constructor(
    readonly engine: Engine,
    public request: MockRequest,
  ) {}

  /** Completes `request`. Gives nothing where there is nothing to wait for. @throws BodyRefusal, UploadAborted */
  abstract receive(): Promise<void> | undefined;

  /** Records the call and sends its answer. It never throws or rejects. */
  abstract deliver(answer: Answer): Promise<void> | void;

  record(
    reply: Reply,
    notes?: CallNotes,
    streamedBody?: Buffer,
    truncated?: JournalEntry['truncated'],
  ): AddNotes {
    if (this.outcome?.kind === 'aside') return ignoreNotes;
    const { journal } = this.engine;
    const entry = (this.#entry = this.entryWith(reply, notes, streamedBody, truncated));
    journal.add(entry, this.outcome?.mock?.keepsHistory ?? true);
    return (later) => journal.addNotes(entry, later);
  }

  reported(): Call | undefined {
    return this.#entry && reportCall(this.#entry);
  }

  protected refuseDeepBody(): void {
    const { depth } = this.engine.options.limits;
    const { body } = this.request.data;
    const tooDeep = body.length > depth && nestsTooDeeply(body, this.request.header('content-type'), depth);
    if (tooDeep)
      throw new BodyRefusal(
        400,
        `the ${tooDeep} body nests deeper than the limit of ${depth} levels; raise it with --max-depth`,
      );
  }

  protected entryWith(
    reply: Reply,
    notes: CallNotes | undefined,
    streamedBody: Buffer | undefined,
    truncated: JournalEntry['truncated'],
  ): JournalEntry {
    const mock = this.outcome?.mock;
    const durationMs = performance.now() - this.#started;
    return {
      id: 0,
      time: Date.now() - Math.round(durationMs),
      durationMs,
      mockId: mock?.id,
      mock: mock?.name ?? null,
      matched: this.outcome?.kind === 'matched',
      request: streamedBody ? { ...this.request.data, body: streamedBody } : this.request.data,
      reply,
      notes,
      truncated,
    };
  }
}
