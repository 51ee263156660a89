import { type IncomingMessage, type ServerResponse, STATUS_CODES } from 'node:http';
import type { TlsOptions, TLSSocket } from 'node:tls';
import { localUrl } from '../../base/addresses.js';
import { messageOf, Refusal } from '../../base/errors.js';
import type { Engine } from '../../engine/engine.js';
import { mocksNaming } from '../../engine/routing/names-host.js';
import { type HostAndPort, parseHost } from '../../http/host.js';
import { findHeader } from '../../http/multi-map.js';
import { EMPTY_BODY } from '../../http/read-body.js';
import { MockRequest } from '../../http/request.js';
import type { ProxyRecorder, RecordableProxy } from '../../recording/recording-options.js';
import { problemReply } from '../../respond/problem-reply.js';
import type { Listeners } from '../listeners.js';
import type { PortHandler, ServedPort } from '../port-handler.js';
import { namedHttps } from '../request-target.js';
import { choosePort, usualPort } from './choose-port.js';
import { tunnels } from './tunnels.js';

interface ProxyParts {
  engine: Engine;
  listeners: Listeners;
  mockHandler(this: void, served: ServedPort): PortHandler;
}

/** The port for `HTTP_PROXY` and `HTTPS_PROXY`. Its calls go to the mocks, or to a recording of their host. */
export class ForwardProxy implements RecordableProxy {
  port = 0;
  url = '';
  recorder?: ProxyRecorder;
  readonly #handlers = new Map<string, PortHandler>();
  /** The listener keeps one TLS context for each object that it is given. */
  readonly #tlsOptions = new WeakMap<object, Record<'http1' | 'http2', TlsOptions>>();

  private constructor(private readonly parts: ProxyParts) {}

  /** @throws Refusal */
  static async open(port: number, address: string, parts: ProxyParts): Promise<ForwardProxy> {
    const { engine, listeners } = parts;
    const proxy = new ForwardProxy(parts);
    const handler: PortHandler = {
      serve: (incoming, outgoing) => proxy.#serve(incoming, outgoing),
      openTunnel: tunnels(engine.options.limits, (host) => proxy.#tlsFor(host)),
    };
    const listener = await listeners
      .listen(port, () => handler)
      .catch((error: unknown) =>
        Promise.reject(new Refusal('invalid', `--forward-proxy: ${messageOf(error)}`)),
      );
    proxy.port = listeners.proxyPort = listener.port;
    proxy.url = localUrl(address, listener.port);
    return proxy;
  }

  /** HTTP/2 comes first where a mock asks for it. Elsewhere it is for clients that offer nothing else. */
  async #tlsFor(host: HostAndPort): Promise<TlsOptions> {
    const { engine, listeners } = this.parts;
    const named = mocksNaming(engine, host).map(({ definition }) => definition.port);
    const ports = named.length > 0 ? named : [usualPort(listeners, host)];
    const wantsHttp2 = ports.some((port) =>
      (listeners.tlsOf(port)?.ALPNProtocols as string[] | undefined)?.includes('h2'),
    );
    const identity = await listeners.authority.issue([host.name]);
    const both = this.#tlsOptions.get(identity) ?? {
      http1: { ...identity, ALPNProtocols: ['http/1.1', 'h2'] },
      http2: { ...identity, ALPNProtocols: ['h2', 'http/1.1'] },
    };
    this.#tlsOptions.set(identity, both);
    return wantsHttp2 ? both.http2 : both.http1;
  }

  #serve(incoming: IncomingMessage, outgoing: ServerResponse): void {
    const { engine, listeners } = this.parts;
    const { method = 'GET', url = '/', rawHeaders } = incoming;
    const secure = (incoming.socket as Partial<TLSSocket>).encrypted ?? namedHttps(incoming);
    const named = parseHost(findHeader(rawHeaders, 'host'));
    if (!named)
      return this.#refuse(outgoing, 400, 'a call to a proxy must name a host, in its URL or in Host');
    const host: HostAndPort = { ...named, port: named.port ?? (secure ? 443 : 80) };
    if (this.recorder?.takes(host)) return this.recorder.serve(incoming, outgoing, secure);

    const head = { method, url, rawHeaders, body: EMPTY_BODY, port: this.port, secure, remoteAddress: '' };
    const port = choosePort(engine, listeners, MockRequest.received(head), host);
    if (port !== undefined) return this.#handlerFor(port, secure).serve(incoming, outgoing);
    const detail = `the mocks for ${host.name} want a client certificate, which the proxy cannot check; call their port directly`;
    this.#refuse(outgoing, 403, detail);
  }

  #handlerFor(port: number, secure: boolean): PortHandler {
    const key = `${port} ${secure}`;
    const handler =
      this.#handlers.get(key) ?? this.parts.mockHandler({ port, proxied: { proxyPort: this.port, secure } });
    this.#handlers.set(key, handler);
    return handler;
  }

  #refuse(outgoing: ServerResponse, status: number, detail: string): void {
    this.parts.engine.options.log.warn(`the forward proxy refused a call with ${status}: ${detail}`);
    const { headers, body } = problemReply(status, STATUS_CODES[status] ?? '', detail);
    outgoing.writeHead(status, headers).end(body);
  }
}
