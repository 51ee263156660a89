import type { Writable } from 'node:stream';
import colors from 'picocolors';
import { type Log, LOG_LEVELS, type LogLevel } from '../../base/log.js';
import { LineSink } from './line-sink.js';
import { printable, shortened } from './printable.js';

export type Severity = Exclude<LogLevel, 'silent'>;
type Output = Writable & { isTTY?: boolean };

export interface LoggerOptions {
  level?: LogLevel;
  format?: 'text' | 'json';
  stdout?: Output;
  stderr?: Output;
}

const LONGEST_LINE = 4000;
const LABELS = { debug: 'debug: ', info: '', warn: 'warning: ', error: 'error: ' };
const PAINTS = { debug: 'dim', info: 'reset', warn: 'yellow', error: 'red' } as const;

/** One line for each event. Warnings and errors go to stderr; calls and all else to stdout. */
export class Logger implements Log {
  readonly format: 'text' | 'json';
  readonly onTerminal: boolean;
  readonly #least: number;
  readonly #out: LineSink;
  readonly #err: LineSink;
  readonly #colors;

  constructor({
    level = 'info',
    format = 'text',
    stdout = process.stdout,
    stderr = process.stderr,
  }: LoggerOptions) {
    this.format = format;
    this.onTerminal = stdout.isTTY === true;
    this.#least = LOG_LEVELS.indexOf(level);
    this.#colors = colors.createColors(this.onTerminal && stderr.isTTY === true && colors.isColorSupported);
    const notice = (count: number): string =>
      this.#line('warn', `${count} log lines were dropped, because nobody read them`);
    this.#out = new LineSink(stdout, notice);
    this.#err = new LineSink(stderr, notice);
  }

  readonly debug = (message: string): void => this.#write(this.#out, 'debug', message);
  readonly warn = (message: string): void => this.#write(this.#err, 'warn', message);
  readonly error = (message: string): void => this.#write(this.#err, 'error', message);
  /** `fields` are added to a JSON line. */
  readonly info = (message: string, fields?: object): void => this.#write(this.#out, 'info', message, fields);

  /** A line of the call log, which in text has the time of day in place of a label. */
  call(severity: Severity, message: string, fields?: object): void {
    this.#write(this.#out, severity, message, fields, `${new Date().toTimeString().slice(0, 8)} `);
  }

  /** Why the command fails. It is written at every level. */
  fatal(message: string, fields?: object): void {
    this.#err.writeNow(this.#line('error', message, fields));
  }

  shows(severity: Severity): boolean {
    return LOG_LEVELS.indexOf(severity) >= this.#least;
  }

  flush(): void {
    this.#err.flush();
    this.#out.flush();
  }

  #write(sink: LineSink, severity: Severity, message: string, fields?: object, label?: string): void {
    if (this.shows(severity)) sink.write(this.#line(severity, message, fields, label));
  }

  #line(level: Severity, whole: string, fields?: object, label = LABELS[level]): string {
    const message = shortened(whole, LONGEST_LINE);
    if (this.format === 'text') return this.#colors[PAINTS[level]](label + printable(message));
    return printable(JSON.stringify({ time: new Date().toISOString(), level, ...fields, message }));
  }
}
