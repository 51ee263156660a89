import type { Duration } from './duration.js';
import type { Json } from '../json/json.js';

export interface CloseDefinition {
  /** The default is 1000. 1006 drops the connection without a closing frame. @integer */
  code?: number;
  /** At most 123 bytes. */
  reason?: string;
  /** A wait before closing. */
  delay?: Duration;
}

export interface WebSocketDefinition<MessageScript = string> {
  /** Sent once connected. A string is text, `{ base64: … }` is bytes, and any other value is sent as JSON. */
  open?: string | Json[];
  /** A TypeScript function `(message, context) => answer`, or an export of a module: `./file.ts#name`. @script */
  message?: MessageScript;
  /** The subprotocols to choose from. Absent: the first that the client offers. @minItems 1 */
  protocols?: string | string[];
  /** Closes the connection after `open` and the mock's `stream`. A number alone is the code. */
  close?: number | CloseDefinition;
}
