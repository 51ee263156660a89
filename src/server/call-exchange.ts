import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Outcome } from '../engine/answer-call.js';
import { reportCall } from '../engine/journal/report-call.js';
import type { JournalEntry, JournalStore } from '../engine/stores/journal-store.js';
import { callsUnderWay } from '../engine/verification/calls-under-way.js';
import type { Call, CallNotes } from '../model/call.js';
import { findHeader } from '../model/multi-map.js';
import { nestsTooDeeply } from '../model/nesting.js';
import { BodyRefusal, decompressBody, EMPTY_BODY, readWireBody } from '../model/read-body.js';
import type { Reply } from '../model/reply.js';
import { MockRequest } from '../model/request.js';
import type { DeliveryHost, Exchange } from '../respond/exchange.js';

const ignoreNotes = (): void => undefined;

/** One call on its socket, from its first byte to its journal entry. */
export class CallExchange implements Exchange {
  request: MockRequest;
  wireBody: Buffer | undefined = EMPTY_BODY;
  outcome?: Outcome;
  #entry?: JournalEntry;
  #withdraw?: () => void;
  readonly #started = performance.now();

  constructor(
    readonly host: DeliveryHost,
    private readonly journal: JournalStore,
    readonly incoming: IncomingMessage,
    readonly outgoing: ServerResponse,
    private readonly listener: { port: number; secure: boolean },
  ) {
    this.request = this.#requestWith(EMPTY_BODY);
  }

  async readBody(): Promise<void> {
    const { bodyBytes, depth } = this.host.limits;
    const wireBody = (this.wireBody = await readWireBody(this.incoming, bodyBytes));
    const encoding = findHeader(this.incoming.rawHeaders, 'content-encoding');
    this.request = this.#requestWith(
      encoding ? await decompressBody(wireBody, encoding, bodyBytes) : wireBody,
    );
    const tooDeep = nestsTooDeeply(this.request.data.body, this.request.header('content-type'), depth);
    if (tooDeep)
      throw new BodyRefusal(
        400,
        `the ${tooDeep} body nests deeper than the limit of ${depth} levels; raise it with --max-depth`,
      );
  }

  /** Lets a verification count this call until it is recorded, or its delivery ends without that. */
  async whileUnderWay(reply: Reply, deliver: () => void | Promise<void>): Promise<void> {
    const unread = this.wireBody ? undefined : { request: 0 };
    this.#withdraw = callsUnderWay(this.journal).add(this.#entryWith(reply, undefined, undefined, unread));
    await deliver();
    this.#withdraw();
  }

  record(
    reply: Reply,
    notes?: CallNotes,
    streamedBody?: Buffer,
    truncated?: JournalEntry['truncated'],
  ): (later: CallNotes) => void {
    const { mock, kind } = this.outcome ?? {};
    if (kind === 'aside') return ignoreNotes;
    const entry = (this.#entry = this.#entryWith(reply, notes, streamedBody, truncated));
    this.#withdraw?.();
    this.journal.add(entry, mock?.keepsHistory ?? true);
    return (later) => this.journal.addNotes(entry, later);
  }

  reported(): Call | undefined {
    return this.#entry && reportCall(this.#entry);
  }

  #entryWith(
    reply: Reply,
    notes: CallNotes | undefined,
    streamedBody: Buffer | undefined,
    truncated: JournalEntry['truncated'],
  ): JournalEntry {
    const { mock, kind } = this.outcome ?? {};
    const durationMs = performance.now() - this.#started;
    return {
      id: 0,
      time: Date.now() - Math.round(durationMs),
      durationMs,
      mockId: mock?.id,
      mock: mock?.name ?? null,
      matched: kind === 'matched',
      request: streamedBody ? { ...this.request.data, body: streamedBody } : this.request.data,
      reply,
      notes,
      truncated,
    };
  }

  #requestWith(body: Buffer): MockRequest {
    const { method = 'GET', url = '/', rawHeaders, socket } = this.incoming;
    const { port, secure } = this.listener;
    return new MockRequest({
      method,
      url,
      rawHeaders,
      body,
      port,
      secure,
      remoteAddress: socket.remoteAddress ?? '',
    });
  }
}
