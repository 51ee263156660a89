import type { ServerResponse } from 'node:http';
import type { Context } from 'koa';
import type { Engine } from '../engine/engine.js';
import type { JournalEntry } from '../engine/stores/journal-store.js';
import { Refusal } from '../base/errors.js';
import type { CallSummary, ChangedPart, ServerEvent } from './api-types.js';
import { summarizeCall } from './show-call.js';

const BATCH_MS = 100;
const MOST_CALLS_PER_BATCH = 200;
/** A reload costs the server far more than an event, so a page that cannot keep up is told only this often. */
const RELOAD_EVERY_MS = 1000;
/** Keeps proxies from closing a quiet stream. */
const HEARTBEAT_MS = 15_000;
const ALL_PARTS: ChangedPart[] = ['mocks', 'calls', 'scenarios', 'state'];

interface Page {
  /** It has missed events, and gets no more until it has been told so. */
  behind: boolean;
  lastWrite: number;
}

/**
 * The server-sent event stream. It listens to the engine only while a page is open, encodes each batch once
 * for all pages, and queues nothing for a page that has stopped reading.
 */
export class EventFeed {
  readonly #pages = new Map<ServerResponse, Page>();
  readonly #changed = new Set<ChangedPart>();
  readonly #calls = new Map<number, CallSummary>();
  #overflowed = false;
  #stopListening: (() => void) | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly draining: AbortSignal,
  ) {
    draining.addEventListener('abort', () => this.#endAll(), { once: true });
    // Other systems' admin routes clear the journal too, and announce nothing.
    engine.journal.onRemoval(() => this.announce(['calls']));
    engine.options.replicas?.onAnnounce((parts) =>
      this.note(parts === 'any' ? ALL_PARTS : (parts as ChangedPart[])),
    );
  }

  serve(ctx: Context): void {
    if (this.draining.aborted) throw new Refusal('unavailable', 'the server is stopping');
    const { res } = ctx;
    ctx.respond = false;
    res.writeHead(200, { 'content-type': 'text/event-stream', 'x-accel-buffering': 'no' });
    if (ctx.method === 'HEAD' || !ctx.writable) return void res.end();
    res.write(`retry: 1000\n${encode({ event: 'reload', data: { reason: 'connected' } })}`);
    this.#pages.set(res, { behind: false, lastWrite: performance.now() });
    this.#stopListening ??= this.#listen();
    res.once('close', () => this.#forget(res));
  }

  announce(parts: readonly ChangedPart[]): void {
    const { replicas } = this.engine.options;
    if (replicas) replicas.announce(parts);
    else this.note(parts);
  }

  /** Tells only this replica's pages. */
  note(parts: readonly ChangedPart[]): void {
    if (this.#pages.size > 0) for (const part of parts) this.#changed.add(part);
  }

  #listen(): () => void {
    const timer = setInterval(() => this.#flush(), BATCH_MS).unref();
    const stopCalls = this.engine.journal.subscribe((entry) => this.#collect(entry));
    const stopMocks = this.engine.mocks.subscribe(() => this.note(['mocks']));
    return () => {
      clearInterval(timer);
      stopCalls();
      stopMocks();
    };
  }

  #collect(entry: JournalEntry): void {
    this.#overflowed ||= this.#calls.size === MOST_CALLS_PER_BATCH;
    if (this.#overflowed) return;
    const summary = summarizeCall(entry);
    if (entry.mock !== null && this.engine.mocks.find(entry.mock)?.keepsHistory === false) {
      summary.kept = false;
    }
    this.#calls.set(entry.id, summary);
  }

  #flush(): void {
    const overflowed = this.#overflowed;
    const batch = this.#takeBatch();
    const now = performance.now();
    for (const [res, page] of this.#pages) {
      page.behind ||= overflowed || (res.writableNeedDrain && batch !== '');
      const quietMs = now - page.lastWrite;
      const text = page.behind
        ? quietMs >= RELOAD_EVERY_MS && RELOAD
        : batch || (quietMs >= HEARTBEAT_MS && ':\n\n');
      if (!text || res.writableNeedDrain) continue;
      res.write(text);
      page.behind = false;
      page.lastWrite = now;
    }
  }

  #takeBatch(): string {
    const events: ServerEvent[] = [];
    if (this.#calls.size > 0 && !this.#overflowed)
      events.push({ event: 'calls', data: [...this.#calls.values()] });
    if (this.#changed.size > 0) events.push({ event: 'changed', data: [...this.#changed] });
    this.#calls.clear();
    this.#changed.clear();
    this.#overflowed = false;
    return events.map(encode).join('');
  }

  #forget(res: ServerResponse): void {
    this.#pages.delete(res);
    if (this.#pages.size > 0) return;
    this.#stopListening?.();
    this.#stopListening = undefined;
    this.#takeBatch();
  }

  #endAll(): void {
    this.#flush();
    for (const res of this.#pages.keys()) {
      this.#forget(res);
      res.end();
      // The connection of a page that is not reading would hold up the shutdown.
      setTimeout(() => res.writableFinished || res.destroy(), BATCH_MS).unref();
    }
  }
}

const encode = ({ event, data }: ServerEvent): string => `event: ${event}\ndata: ${JSON.stringify(data)}\n\n`;

const RELOAD = encode({ event: 'reload', data: { reason: 'dropped' } });
