import type { Limits } from '../../base/limits.js';
import type { Log } from '../../base/log.js';
import type { Reply } from '../../http/reply.js';
import type { MockRequest } from '../../http/request.js';
import type { HttpsDefinition } from '../../model/https-definition.js';
import type { NearMiss } from '../../model/mismatch.js';
import type { AdminRoute, CompatServer } from './admin-route.js';
import type { CompatSetting, CompatSettings } from './compat-settings.js';
import type { Format } from '../../config/format.js';

export interface CompatStart {
  readonly settings: CompatSettings;
  /** The user's file arguments. */
  readonly files: readonly string[];
  /** The user's `--port`. */
  readonly port: number | undefined;
  readonly root: string;
  readonly log: Log;
}

/** How a server stands in for the system. Our own flags and file arguments win over all of it. */
export interface CompatSetup {
  /** For mocks that name none. It stays open without mocks. */
  port?: number;
  /** Only where the user asked for it: the default stays loopback. It does not move our control port. */
  host?: string;
  /** Loaded when there are no file arguments. Each must exist. */
  files?: readonly string[];
  watch?: boolean;
  /** Mock ports that would speak plain HTTP speak TLS as well, with these settings. */
  optionalTls?: true | HttpsDefinition;
  /** Mock ports refuse clients that begin with HTTP/2 in plain text. */
  onlyHttp1?: boolean;
  limits?: Partial<Limits>;
  /** Is asked first, so it settles the files that could also be native. */
  format?: Format;
  /** For a call that no mock takes, not even a default one, on any port. */
  unmatched(this: void, request: MockRequest, misses: readonly NearMiss[]): Reply;
  /** They shadow the mocks of the mock port, unless there is an `adminPort`. The first that fits is taken. */
  routes?: readonly AdminRoute[];
  adminPort?: number;
  /** The address of `adminPort`, where that is not `host`. */
  adminHost?: string;
  /** The system's clients call our control port, so it must not move when it is taken. */
  needsControlPort?: true;
  /** Runs once the files are loaded, before any admin route does. May throw a `Refusal`. */
  started?(server: CompatServer): void | Promise<void>;
}

/** Another mock server that `--compat` stands in for. */
export interface CompatSystem {
  readonly settings?: Readonly<Record<string, CompatSetting>>;
  /** @throws Refusal */
  setUp(start: CompatStart): CompatSetup | Promise<CompatSetup>;
}
