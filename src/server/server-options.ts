import type { SettingValues } from '../formats/compat/compat-settings.js';
import type { CompatName } from '../formats/compat/systems.js';
import type { JournalListener } from '../engine/stores/journal-store.js';
import type { XsdEngineName } from '../xml/xsd/xsd-engine.js';
import type { Limits } from '../base/limits.js';
import type { Log } from '../base/log.js';

/** Each of these is also a flag of the command line. */
export interface ServerOptions {
  /** Mock files and folders to load. */
  files?: readonly string[];
  /** The control endpoint and dashboard. 0 picks a free port. */
  controlPort?: number;
  /** For mocks that name no port. 0 picks a free one, which then stays open until the server stops. */
  port?: number;
  /** The address of every listener. The default is 127.0.0.1. */
  host?: string;
  /** The control endpoint then needs `Authorization: Bearer <token>`. */
  token?: string;
  /** Files named over the control endpoint must lie here. The default is the working folder. */
  root?: string;
  /** Loaded at start if it exists, and kept current. */
  save?: string;
  /** Reloads `files` when they change. */
  watch?: boolean;
  /** The port of a proxy for `HTTP_PROXY` and `HTTPS_PROXY`, through which clients reach the mocks. 0 picks a free one. */
  forwardProxy?: number;
  /** Keeps the server's certificate authority across restarts. */
  caDir?: string;
  /** Stands in for another mock server: its admin routes, default ports and reply to unmatched calls. */
  compat?: CompatName;
  /** That server's own settings, which on the command line are its flags and environment variables. */
  compatSettings?: SettingValues;
  /** A `redis://` or `rediss://` URL. The replicas that share it and `redisPrefix` act as one server. */
  redis?: string;
  /** Keeps servers that share a Redis apart. The default is `mockwright`. */
  redisPrefix?: string;
  /** Makes fake data and random choices repeat from run to run. */
  seed?: number;
  xsdEngine?: XsdEngineName;
  limits?: Partial<Limits>;
  /** The default is silent. */
  log?: Log;
  /** Hears of every call that this process answers, from the first. */
  onCall?: JournalListener;
}

export const DEFAULT_CONTROL_PORT = 9999;
export const DEFAULT_PORT = 8080;
export const DEFAULT_HOST = '127.0.0.1';
export const DEFAULT_REDIS_PREFIX = 'mockwright';
