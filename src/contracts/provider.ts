import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';
import { isIP } from 'node:net';
import { parseTarget } from './format/contract-faults.js';
import { findHeader } from '../http/multi-map.js';
import { decompressBody } from '../http/read-body.js';
import type { Reply } from '../http/reply.js';
import type { RequestData } from '../http/request.js';
import type { RewriteDefinition } from '../model/response-definition.js';
import type { Identity } from '../model/key-files.js';
import { checkedHeaderValue } from '../respond/headers/header-text.js';
import { withoutHeaders } from '../respond/headers/raw-headers.js';
import { causeOf, credentialsOf, lengthHeader } from '../respond/outgoing/open-request.js';
import { rewriteHeaders } from '../respond/outgoing/rewrite-headers.js';
import { identityFor, type IdentityOptions } from './client-identity.js';

/** Where contracts are sent, in place of what they say themselves. */
export interface ProviderOptions extends IdentityOptions, RewriteDefinition {
  /** The provider's URL. Its path goes before each contract's. */
  target?: string | URL;
  /** Takes the place of the host and port. */
  targetHost?: string;
  /** Added to the host's name after a dot. */
  hostSuffix?: string;
  /** Goes before every path. */
  webRoot?: string;
  https?: boolean;
  /** Accepts any TLS certificate. */
  insecure?: boolean;
  /** PEM authorities to trust, in place of the usual ones. */
  ca?: string | Buffer;
}

/** The URL that a contract's path is added to. @throws an error that ends with the remedy. */
export function providerUrl(written: string | undefined, options: ProviderOptions): URL {
  const { target = written, targetHost, hostSuffix, webRoot = '' } = options;
  if (target === undefined && targetHost === undefined)
    throw new Error('names no provider; give a target, such as --target http://localhost:8080');
  const given = parseTarget(String(target ?? `http://${targetHost}`));
  const scheme = options.https ? 'https:' : given.protocol;
  const url = parseTarget(`${scheme}//${targetHost ?? given.host}`);
  if (url.pathname !== '/') throw new Error(`"${targetHost}" is not a host; write a name, or name:port`);
  if (hostSuffix) {
    const hostname = `${url.hostname}.${hostSuffix.replace(/^\./, '')}`;
    if (isIP(url.hostname.replace(/^\[|\]$/g, '')) || !/^[\p{L}\p{N}._-]+$/u.test(hostname))
      throw new Error(`"${hostname}" is not a host name; a suffix joins a name, as in orders + test.example`);
    url.hostname = hostname;
  }
  const pathname = `/${webRoot}/${given.pathname}/`.replace(/\/+/g, '/');
  return Object.assign(url, {
    pathname,
    search: given.search,
    username: given.username,
    password: given.password,
  });
}

/** A `link` came from the provider, so it may have the base's path already. */
export function pathBelow(base: URL, url: string, link: boolean): string {
  const root = base.pathname.replace(/\/$/, '');
  const path = link && url.startsWith(`${root}/`) ? url : root + url;
  return base.search ? `${path}${path.includes('?') ? '&' : '?'}${base.search.slice(1)}` : path;
}

/** Calls providers. It follows no redirect, and never sends a request twice. */
export class Provider {
  readonly #agents;
  #identity?: Identity;

  constructor(
    private readonly options: ProviderOptions,
    private readonly mostBytes: number,
    keepAlive = false,
  ) {
    this.#agents = { http: new http.Agent({ keepAlive }), https: new https.Agent({ keepAlive }) };
  }

  /** Gives the response with its body decompressed. @throws an error that says what went wrong. */
  async call(base: URL, request: RequestData, timeoutMs: number): Promise<Reply> {
    const stop = new AbortController();
    const timer = setTimeout(() => stop.abort(), timeoutMs);
    let response: IncomingMessage | undefined;
    try {
      response = await this.#send(base, request, stop.signal);
      const { statusCode: status = 0, rawHeaders } = response;
      // Links become paths as a contract writes them, and so are the same for every target.
      const headers = rewriteHeaders(rawHeaders, {
        ...this.options,
        targets: [base.origin],
        origin: '',
        targetPath: base.pathname.replace(/\/$/, ''),
        ownPath: '',
      });
      return { status, headers, body: await this.#read(response) };
    } catch (cause) {
      const reason = causeOf(cause)
        .replace('in ca, or set insecure: true', 'with --ca, or use --insecure')
        .replace('in cert and key', 'with --cert and --key');
      const message = stop.signal.aborted
        ? `the provider at ${base.origin} did not ${response ? 'finish its response' : 'answer'} within ${timeoutMs} ms`
        : response
          ? `cannot read the response of ${base.origin}: ${reason}`
          : `cannot reach the provider at ${base.origin}: ${reason}`;
      throw new Error(message, { cause });
    } finally {
      clearTimeout(timer);
    }
  }

  close(): void {
    for (const agent of Object.values(this.#agents)) agent.destroy();
  }

  #send(
    base: URL,
    { method, url, rawHeaders, body }: RequestData,
    signal: AbortSignal,
  ): Promise<IncomingMessage> {
    const secure = base.protocol === 'https:';
    const hostname = base.hostname.replace(/^\[|\]$/g, '');
    const headers = [
      ...['host', findHeader(rawHeaders, 'host') ?? base.host],
      ...(findHeader(rawHeaders, 'authorization') === undefined ? credentialsOf(base) : []),
      ...withoutHeaders(rawHeaders, ['host', 'content-length', 'transfer-encoding']),
      ...lengthHeader(method, body.length),
    ].map((text) => checkedHeaderValue('a header', text));
    return new Promise((resolve, reject) => {
      (secure ? https : http)
        .request({
          agent: secure ? this.#agents.https : this.#agents.http,
          hostname,
          port: base.port,
          method,
          path: url,
          headers,
          signal,
          servername: isIP(hostname) ? '' : hostname,
          rejectUnauthorized: !this.options.insecure,
          ca: this.options.ca,
          ...(this.#identity ??= identityFor(this.options)),
        })
        .on('response', resolve)
        .on('error', reject)
        .on('close', () => reject(new Error('the connection closed without a response')))
        .end(body);
    });
  }

  async #read(response: IncomingMessage): Promise<Buffer> {
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of response as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size > this.mostBytes)
        throw new Error(
          `the body is larger than the limit of ${this.mostBytes} bytes; raise it with --max-body-size`,
        );
      chunks.push(chunk);
    }
    return decompressBody(Buffer.concat(chunks), response.headers['content-encoding'] ?? '', this.mostBytes);
  }
}
