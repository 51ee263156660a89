import { setTimeout } from 'node:timers/promises';
import type { Ports, PortTls, Security } from '../engine/registry/ports.js';
import type { Files } from '../base/files.js';
import type { HttpsDefinition } from '../model/https-definition.js';
import type { Limits } from '../base/limits.js';
import type { Log } from '../base/log.js';
import { Listener } from './listener.js';
import type { PortHandler } from './port-handler.js';
import type { OwnAuthority } from './tls/tls-options.js';

/** Every listener of a server. A mock port opens with its first mock and is released with its last. */
export class Listeners implements Ports {
  controlPort?: number;
  proxyPort?: number;
  /** Set before the first port opens. */
  mockHandler?: (listener: Listener) => PortHandler;
  /** Where it is set, ports without TLS settings of their own serve TLS as well, with these. */
  optionalTls?: () => Promise<PortTls>;
  readonly #mockPorts = new Map<number, Listener>();
  /** Mock listeners that are open or still have connections, with their TLS settings. */
  readonly #security = new Map<Listener, Security | undefined>();
  readonly #held = new Set<number>();
  /** Open or still draining. */
  readonly #live = new Set<Listener>();

  constructor(
    private readonly host: string,
    public defaultPort: number,
    private readonly limits: Limits,
    private readonly log: Log,
    private readonly own: OwnAuthority,
  ) {}

  get authority(): OwnAuthority['authority'] {
    return this.own.authority;
  }

  get mockPorts(): number[] {
    return [...this.#mockPorts.keys()];
  }

  tlsOf(port: number): PortTls | undefined {
    const listener = this.#mockPorts.get(port);
    return listener && this.#security.get(listener)?.options;
  }

  whyReserved(port: number): string | undefined {
    if (port === this.proxyPort)
      return `port ${port} is the forward proxy's, which reaches the mocks of other ports; choose another, or change --forward-proxy`;
    return port === this.controlPort
      ? `port ${port} is the control port; choose another, or change --control-port`
      : undefined;
  }

  async tlsOptions(https: true | HttpsDefinition, files: Files): Promise<PortTls> {
    const { tlsOptionsFor } = await import('./tls/tls-options.js');
    return tlsOptionsFor(https, files, this.own);
  }

  isOpen(port: number): boolean {
    return this.#mockPorts.has(port);
  }

  async open(port: number, security: Security | undefined): Promise<number> {
    // A connection must not reach a mock whose TLS settings it has not met.
    for (const [listener, met] of this.#security)
      if (listener.port === port && met?.key !== security?.key) listener.close();
    return this.#open(port, security);
  }

  async #open(port: number, security: Security | undefined): Promise<number> {
    const current = this.#mockPorts.get(port);
    if (current && this.#security.get(current)?.key === security?.key) return port;
    this.#release(port);
    if (!this.mockHandler) throw new Error('the server is not ready');
    const listener = await this.listen(port, this.mockHandler, security?.options);
    this.#mockPorts.set(listener.port, listener);
    this.#security.set(listener, security);
    void listener.drained.then(() => this.#security.delete(listener));
    return listener.port;
  }

  async close(port: number): Promise<void> {
    if (this.#held.has(port)) await this.#open(port, undefined);
    else this.#release(port);
  }

  /** Opens a mock port that stays open even without mocks. Gives the real port. */
  async hold(port: number): Promise<number> {
    const realPort = this.#mockPorts.has(port) ? port : await this.open(port, undefined);
    this.#held.add(realPort);
    return realPort;
  }

  /** Opens a port that serves something other than mocks. */
  async listen(
    port: number,
    handlerFor: (listener: Listener) => PortHandler,
    tls?: PortTls,
    host = this.host,
  ): Promise<Listener> {
    const security = tls?.allowPlain
      ? { optionalTls: () => Promise.resolve(tls) }
      : { tls, optionalTls: tls ? undefined : this.optionalTls };
    const { limits, log } = this;
    const listener = await Listener.open({ host, port, ...security, limits, log }, handlerFor);
    this.#live.add(listener);
    void listener.drained.then(() => this.#live.delete(listener));
    return listener;
  }

  /** Frees every port, and waits for the calls under way, for at most `timeoutMs`. */
  async drain(timeoutMs: number): Promise<void> {
    for (const listener of this.#live) listener.close();
    const waiting = new AbortController();
    const drained = Promise.all([...this.#live].map((listener) => listener.drained));
    await Promise.race([drained, setTimeout(timeoutMs, undefined, { signal: waiting.signal })]);
    waiting.abort();
  }

  cutConnections(): void {
    for (const listener of this.#live) listener.cutConnections();
  }

  #release(port: number): void {
    this.#mockPorts.get(port)?.release();
    this.#mockPorts.delete(port);
  }
}
