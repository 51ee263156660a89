import type { ServerOptions } from 'node:https';
import type { Files } from '../../base/files.js';
import type { HttpsDefinition } from '../../model/https-definition.js';

/** With `allowPlain`, the port serves plain HTTP too. */
export type PortTls = ServerOptions & { allowPlain?: boolean };

/** A port's TLS settings. */
export interface Security {
  /** Equal for equal settings. */
  readonly key: string;
  readonly options: PortTls;
  readonly filesRead: readonly string[];
}

/** Why a mock that wants other TLS settings cannot join a port. Each key is a `Security`'s, or undefined for none. */
export function tlsConflict(
  port: number,
  servedKey: string | undefined,
  wantedKey: string | undefined,
  servedFor: string,
): string | undefined {
  if (servedKey === wantedKey) return undefined;
  const serves = !servedKey ? 'plain HTTP' : wantedKey ? 'HTTPS with other settings' : 'HTTPS';
  return `port ${port} serves ${serves} for ${servedFor}; give the mocks of one port the same https settings, or use another port`;
}

/** What the engine needs of the server's listeners. */
export interface Ports {
  /** For mocks that name none. */
  readonly defaultPort: number;
  /** Why no mock may use this port, if that is so. */
  whyReserved(port: number): string | undefined;
  tlsOptions(https: true | HttpsDefinition, files: Files): Promise<PortTls>;
  isOpen(port: number): boolean;
  /** Listens on the port with these settings, unless it already does. Gives the real port. */
  open(port: number, security: Security | undefined): Promise<number>;
  /** The port is free when this resolves; calls under way still finish. */
  close(port: number): Promise<void>;
}
