import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Outcome } from '../engine/answer-call.js';
import { reportCall } from '../engine/journal/report-call.js';
import type { JournalEntry, JournalStore } from '../engine/stores/journal-store.js';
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

  record(
    reply: Reply,
    notes?: CallNotes,
    streamedBody?: Buffer,
    truncated?: JournalEntry['truncated'],
  ): (later: CallNotes) => void {
    const { mock, kind } = this.outcome ?? {};
    if (kind === 'aside') return ignoreNotes;
    const durationMs = performance.now() - this.#started;
    const entry: JournalEntry = {
      id: 0,
      time: Date.now() - Math.round(durationMs),
      durationMs,
      mockId: mock?.id,
      mock: mock?.definition.name ?? null,
      matched: kind === 'matched',
      request: streamedBody ? { ...this.request.data, body: streamedBody } : this.request.data,
      reply,
      notes,
      truncated,
    };
    this.#entry = entry;
    this.journal.add(entry, mock?.definition.preserveHistory !== false);
    return (later) => this.journal.addNotes(entry, later);
  }

  reported(): Call | undefined {
    return this.#entry && reportCall(this.#entry);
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
