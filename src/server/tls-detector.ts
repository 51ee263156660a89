import type { Socket } from 'node:net';
import type { Server, TlsOptions } from 'node:tls';

/** The first byte of every TLS connection, and of no HTTP request. */
export const TLS_HANDSHAKE = 0x16;

interface DetectorHost {
  /** How long a client may take to send its first byte, and then to shake hands. */
  patienceMs: number;
  /** Takes a connection that is ready for HTTP. */
  adopt(socket: Socket): void;
  refuse(error: Error, socket: Socket): void;
}

/** Lets one port speak both TLS and plain HTTP, by the first byte of each connection. */
export class TlsDetector {
  readonly #silent = new Set<Socket>();
  /** The sockets under TLS, which nobody else knows of during the handshake. */
  readonly #encrypted = new Set<Socket>();
  readonly #servers = new WeakMap<TlsOptions, Server>();

  constructor(private readonly host: DetectorHost) {}

  /** `tlsOptions` is called only if the client speaks TLS, since making a certificate takes a while. */
  accept(socket: Socket, tlsOptions: () => Promise<TlsOptions>): void {
    const giveUp = setTimeout(() => socket.destroy(), this.host.patienceMs).unref();
    const endSilence = (): void => {
      clearTimeout(giveUp);
      this.#silent.delete(socket);
      socket.off('end', cut).off('close', endSilence);
    };
    const cut = (): void => void socket.destroy();
    this.#silent.add(socket);
    socket.on('error', cut).on('end', cut).on('close', endSilence);
    socket.once('data', (first: Buffer) => {
      endSilence();
      socket.pause().unshift(first);
      if (first[0] === TLS_HANDSHAKE) return this.#shakeHands(socket, tlsOptions());
      socket.off('error', cut);
      this.host.adopt(socket.resume());
    });
  }

  closeSilent(): void {
    for (const socket of this.#silent) socket.destroy();
  }

  closeAll(): void {
    for (const socket of [...this.#silent, ...this.#encrypted]) socket.destroy();
  }

  #shakeHands(socket: Socket, options: Promise<TlsOptions>): void {
    this.#encrypted.add(socket.once('close', () => this.#encrypted.delete(socket)));
    // Until HTTP has the connection, a client that ends its half has left.
    socket.allowHalfOpen = false;
    options
      .then((given) => this.#serverFor(given))
      .then(
        (tls) => socket.destroyed || tls.emit('connection', socket),
        (error: Error) => this.host.refuse(Object.assign(error, { code: 'ERR_TLS_SETTINGS' }), socket),
      );
  }

  /** It never listens, and is only handed sockets. */
  async #serverFor(options: TlsOptions): Promise<Server> {
    const { host } = this;
    const { createServer } = await import('node:tls');
    const server =
      this.#servers.get(options) ??
      createServer({ ALPNProtocols: ['http/1.1'], ...options, handshakeTimeout: host.patienceMs })
        .on('secureConnection', (socket) => host.adopt(socket))
        .on('tlsClientError', (error, socket) => host.refuse(error, socket));
    this.#servers.set(options, server);
    return server;
  }
}
