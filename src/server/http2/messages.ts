import type { IncomingHttpHeaders } from 'node:http';
import { constants, Http2ServerRequest, Http2ServerResponse, type ServerHttp2Stream } from 'node:http2';
import type { ReadableOptions } from 'node:stream';
import { headerMap } from '../../http/multi-map.js';
import { withoutHeaders } from '../../respond/headers/raw-headers.js';

/** RFC 9113, 8.2.2 forbids these. */
const OF_A_CONNECTION =
  /^(connection|keep-alive|proxy-connection|transfer-encoding|upgrade|te|http2-settings)$/;

/** A request that reads like node:http's, so that no mock can tell the two apart. */
export class Http2Request extends Http2ServerRequest {
  constructor(
    stream: ServerHttp2Stream,
    headers: IncomingHttpHeaders,
    options: ReadableOptions,
    rawHeaders: readonly string[],
  ) {
    const host = (headers.host = (headers[':authority'] as string | undefined) ?? headers.host);
    const pseudo = Object.keys(headers).filter((name) => name.startsWith(':'));
    super(stream, headers, options, [
      ...(host === undefined ? [] : ['host', host]),
      ...withoutHeaders(rawHeaders, [...pseudo, 'host', 'cookie']),
      // A client may send each cookie as a header of its own, and Node has joined them.
      ...(headers.cookie === undefined ? [] : ['cookie', headers.cookie]),
    ]);
    // Node would end the body as if it were whole.
    this.on('error', ignore).once('aborted', () => this.readableEnded || this.destroy(new Error('aborted')));
  }
}

/** A response that takes what node:http's does, and leaves out what HTTP/2 has no place for. */
export class Http2Response extends Http2ServerResponse {
  constructor(stream: ServerHttp2Stream) {
    super(stream);
    // Deliveries read this to see that the client has left.
    Object.defineProperty(this, 'destroyed', { get: () => stream.destroyed || stream.closed });
  }

  override writeHead(status: number, ...rest: unknown[]): this {
    if (this.stream.destroyed || this.stream.closed) return this;
    const given = rest.find((each) => typeof each === 'object') ?? {};
    const headers = Array.isArray(given) ? fieldsOf(given as string[]) : Object.entries(given);
    for (const [name, value] of headers) this.setHeader(name, value as string | string[]);
    return super.writeHead(status);
  }

  override setHeader(name: string, value: number | string | readonly string[]): void {
    if (!OF_A_CONNECTION.test(name.toLowerCase())) super.setHeader(name, value);
  }

  override addTrailers(pairs: unknown): void {
    super.addTrailers(Object.fromEntries(fieldsOf((pairs as string[][]).flat())));
  }

  /** Node's own would tell the client that all went well. */
  override destroy(): this {
    this.stream.close(constants.NGHTTP2_INTERNAL_ERROR);
    return this;
  }
}

/** Node refuses to repeat many headers, and a list between commas means the same for all but Set-Cookie. */
const fieldsOf = (raw: readonly string[]): [string, string | string[]][] =>
  [...headerMap(raw)]
    .filter(([name]) => !OF_A_CONNECTION.test(name))
    .map(([name, values]) => [name, name === 'set-cookie' ? values : values.join(', ')]);

function ignore(): void {}
