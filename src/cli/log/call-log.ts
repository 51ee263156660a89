import { findHeader } from '../../http/multi-map.js';
import type { JournalEntry, JournalListener } from '../../engine/stores/journal-store.js';
import { describeMismatch } from '../../model/mismatch.js';
import type { Logger, Severity } from './logger.js';
import { shortened } from './printable.js';

const LINES_A_SECOND = { terminal: 500, pipe: 100 };
const MOST_NOTES = 20;
const LONGEST_NOTE = 500;

/** Logs each call. Past a modest rate it only counts them, so that a load test is not slowed. */
export class CallLog {
  #shown = 0;
  #skipped = { info: 0, warn: 0, error: 0 };
  #second?: NodeJS.Timeout;
  readonly #most: number;

  constructor(private readonly log: Logger) {
    this.#most = log.onTerminal ? LINES_A_SECOND.terminal : LINES_A_SECOND.pipe;
  }

  readonly listener: JournalListener = (entry, event) => {
    if (event !== 'added') return;
    const outcomeSeverity = severityOf(entry);
    const hasWarning = entry.notes?.logs?.some((line) => line.startsWith('warning: '));
    const severity = outcomeSeverity === 'info' && hasWarning ? 'warn' : outcomeSeverity;
    if (!this.log.shows(severity)) return;
    this.#second ??= setTimeout(() => this.summarise(), 1000).unref();
    if (this.#shown++ < this.#most) this.#write(entry, severity);
    else this.#skipped[outcomeSeverity]++;
  };

  /** Ends the running second. */
  summarise(): void {
    const { info, warn, error } = this.#skipped;
    const calls = info + warn + error;
    if (calls > 0) {
      const severity = error > 0 ? 'error' : warn > 0 ? 'warn' : 'info';
      const message = `… and ${calls} more calls (${warn} unmatched or invalid, ${error} failed)`;
      this.log.call(severity, message, { calls, refused: warn, failed: error });
    }
    clearTimeout(this.#second);
    this.#second = undefined;
    this.#shown = 0;
    this.#skipped = { info: 0, warn: 0, error: 0 };
  }

  #write(entry: JournalEntry, severity: Severity): void {
    const { request, reply, mock, matched, notes } = entry;
    const { method, port } = request;
    const url = shortened(request.url, LONGEST_NOTE);
    const durationMs = Math.round(entry.durationMs * 10) / 10;
    const where = request.proxyPort ? findHeader(request.rawHeaders, 'host') : `:${port}`;
    const message = `${method} ${where}${url} → ${reply.status || 'no reply'} ${durationMs}ms ${outcome(entry)}`;
    const [errors, logs] = [bounded(notes?.errors), bounded(notes?.logs)];
    const fields = { method, port, url, status: reply.status, durationMs, mock, matched, errors, logs };
    this.log.call(severity, message, fields);
    if (this.log.format === 'json') return;
    for (const line of logs ?? []) this.log.call(severity, `  console: ${line}`);
    for (const line of errors ?? []) this.log.call(severity, `  error: ${line}`);
  }
}

function severityOf({ matched, notes }: JournalEntry): Exclude<Severity, 'debug'> {
  if (notes?.errors?.length) return 'error';
  return matched && !notes?.validationErrors?.length ? 'info' : 'warn';
}

function outcome({ mock, matched, notes = {} }: JournalEntry): string {
  const [closest] = notes.nearMisses ?? [];
  const [mismatch] = closest?.mismatches ?? [];
  const parts = [
    matched ? mock : `unmatched${mock === null ? '' : `, answered by ${mock}`}`,
    notes.operation,
    !matched && closest && `closest: ${closest.mock}${mismatch ? ` (${describeMismatch(mismatch)})` : ''}`,
    notes.validationErrors?.length && `invalid: ${notes.validationErrors[0]}`,
    notes.proxiedTo && `proxied to ${notes.proxiedTo}`,
    notes.chaos && `chaos: ${notes.chaos}`,
  ];
  return parts.flatMap((part) => (part ? shortened(part, LONGEST_NOTE) : [])).join('; ');
}

function bounded(lines: readonly string[] | undefined): string[] | undefined {
  if (!lines?.length) return undefined;
  const rest = lines.length > MOST_NOTES ? [`… and ${lines.length - MOST_NOTES} more`] : [];
  return [...lines.slice(0, MOST_NOTES).map((line) => shortened(line, LONGEST_NOTE)), ...rest];
}
