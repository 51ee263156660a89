import pLimit from 'p-limit';
import { type Ports, type Security, tlsConflict } from '../registry/ports.js';

const ELSEWHERE = "mocks elsewhere on this server, and spaces share a port's listener";

/** Lets the server and its spaces have mocks on the same port. It stays open until the last of them is done with it. */
export class PortUsers {
  /** By port: each user, with the key of its TLS settings. */
  readonly #users = new Map<number, Map<Ports, string | undefined>>();
  /** Two users may want the same new port at once. */
  readonly #inTurn = pLimit(1);

  constructor(private readonly ports: Ports) {}

  /** The ports as one more user sees them. */
  newUser(): Ports {
    const { ports } = this;
    const user: Ports = {
      get defaultPort() {
        return ports.defaultPort;
      },
      whyReserved: (port) => ports.whyReserved(port),
      tlsOptions: (https, files) => ports.tlsOptions(https, files),
      isOpen: (port) => ports.isOpen(port),
      open: (port, security) => this.#inTurn(() => this.#open(user, port, security)),
      close: (port) => this.#inTurn(() => this.#close(user, port)),
    };
    return user;
  }

  async #open(user: Ports, port: number, security: Security | undefined): Promise<number> {
    for (const [other, key] of this.#users.get(port) ?? []) {
      const conflict = other !== user && tlsConflict(port, key, security?.key, ELSEWHERE);
      if (conflict) throw new Error(conflict);
    }
    const realPort = await this.ports.open(port, security);
    this.#users.set(
      realPort,
      (this.#users.get(realPort) ?? new Map<Ports, string | undefined>()).set(user, security?.key),
    );
    return realPort;
  }

  async #close(user: Ports, port: number): Promise<void> {
    const users = this.#users.get(port);
    users?.delete(user);
    if (users?.size) return;
    this.#users.delete(port);
    await this.ports.close(port);
  }
}
