import type { RequestListener } from 'node:http';
import type { PlainHandler } from './plain/plain-connection.js';

/** What answers on a port. */
export interface PortHandler {
  readonly serve: RequestListener;
  /** Is offered each plain request first, unless the port has TLS. */
  readonly servePlain?: PlainHandler;
}
