import { type IncomingMessage, request as plainRequest } from 'node:http';
import type { ProblemDetails } from '../control/api-types.js';
import { LONGEST_TIMER_MS } from '../model/duration.js';
import { messageOf } from '../base/errors.js';
import { stringifyJson } from '../json/json.js';
import { MockwrightError } from './mockwright-error.js';

export interface ClientOptions {
  /** The control endpoint. The default is `http://127.0.0.1:9999`. */
  url?: string | URL;
  /** The server's `--token`. */
  token?: string;
  /** How long the server may stay silent, on top of a verification's own `timeout`. The default is a minute. */
  timeoutMs?: number;
}

export interface ControlCall {
  query?: object;
  json?: unknown;
  /** The content of a file, in place of `json`. */
  file?: string | Uint8Array;
  /** How long the server is expected to wait before it answers. */
  waitsMs?: number;
  /** A status of 300 or more that the caller handles by itself. */
  accepts?: number;
  signal?: AbortSignal;
}

const SHOWN_CHARACTERS = 300;

/** Calls the control endpoint. It uses node:http, because fetch refuses some ports and rewrites some paths. */
export class Connection {
  readonly url: string;
  readonly #base: URL;
  readonly #token: string | undefined;
  readonly #timeoutMs: number;

  constructor({ url = 'http://127.0.0.1:9999', token, timeoutMs = 60_000 }: ClientOptions) {
    if (!/^https?:\/\//i.test(String(url)) || !URL.canParse(String(url))) {
      throw new MockwrightError(
        `"${String(url)}" is not the URL of a control endpoint; write it as http://127.0.0.1:9999`,
      );
    }
    this.#base = new URL(url);
    this.url = this.#base.origin + this.#base.pathname.replace(/\/+$/, '');
    this.#token = token;
    this.#timeoutMs = timeoutMs;
  }

  /** @throws MockwrightError */
  async json<T>(
    method: string,
    path: string,
    call?: ControlCall,
    parse: (text: string) => unknown = JSON.parse,
  ): Promise<T> {
    const text = await this.text(method, path, call);
    try {
      return parse(text) as T;
    } catch {
      throw this.#stranger(200, text);
    }
  }

  /** @throws MockwrightError */
  async text(method: string, path: string, call?: ControlCall): Promise<string> {
    return this.#read(await this.open(method, path, call));
  }

  /** Gives a successful response before its body has come. @throws MockwrightError */
  async open(method: string, path: string, call: ControlCall = {}): Promise<IncomingMessage> {
    let response: IncomingMessage;
    try {
      response = await this.#send(method, path, call);
    } catch (cause) {
      throw this.#unreachable(cause);
    }
    const { statusCode: status = 0 } = response;
    if (status < 300 || status === call.accepts) return response;
    const text = await this.#read(response);
    const { detail, errors } = problemIn(text);
    if (typeof detail !== 'string' || !Array.isArray(errors)) throw this.#stranger(status, text);
    // The caller gave an object, and never saw the JSON text in which these positions lie.
    const message = call.json === undefined ? detail : detail.replace(/^line \d+:\d+: /gm, '');
    throw new MockwrightError(message, { status, problems: errors });
  }

  async #send(
    method: string,
    path: string,
    { query = {}, json, file, waitsMs = 0, signal }: ControlCall,
  ): Promise<IncomingMessage> {
    const send = this.#base.protocol === 'https:' ? (await import('node:https')).request : plainRequest;
    const given = Object.entries(query).filter(([, value]) => value !== undefined);
    const search = new URLSearchParams(given as [string, string][]).toString();
    const timeout = Math.min(this.#timeoutMs + waitsMs, LONGEST_TIMER_MS);
    const request = send(this.#base, {
      method,
      path: this.url.slice(this.#base.origin.length) + path + (search && `?${search}`),
      // A kept connection could be left over from an earlier server on the same port.
      agent: false,
      timeout,
      signal,
    });
    return new Promise((resolve, reject) => {
      request.on('response', resolve).on('error', reject);
      request.on('timeout', () => request.destroy(new Error(`no answer within ${timeout} ms`)));
      if (this.#token)
        request.setHeader('authorization', `Bearer ${Buffer.from(this.#token).toString('latin1')}`);
      if (json !== undefined) request.setHeader('content-type', 'application/json');
      // Bytes, because Node writes the headers in the encoding of a string that follows them.
      const body = json === undefined ? file : stringifyJson(json);
      request.end(typeof body === 'string' ? Buffer.from(body) : body);
    });
  }

  async #read(response: IncomingMessage): Promise<string> {
    let chunks: Buffer[];
    try {
      chunks = (await response.toArray()) as Buffer[];
    } catch (cause) {
      throw this.#unreachable(cause);
    }
    return Buffer.concat(chunks).toString();
  }

  #unreachable(cause: unknown): MockwrightError {
    const reason = messageOf(cause) || (cause as NodeJS.ErrnoException).code;
    return new MockwrightError(
      `cannot reach Mockwright at ${this.url} (${reason}); check that it is running, and that this is its control port`,
      { cause },
    );
  }

  #stranger(status: number, text: string): MockwrightError {
    return new MockwrightError(
      `${this.url} does not answer as a control endpoint does; check that it is not a mock's port. ` +
        `It said ${status}: ${text.slice(0, SHOWN_CHARACTERS)}`,
      { status },
    );
  }
}

function problemIn(text: string): Partial<ProblemDetails> {
  try {
    return { ...(JSON.parse(text) as object) };
  } catch {
    return {};
  }
}
