import type { Files } from '../../base/files.js';
import type { JsonObject } from '../../json/json.js';

/** What WireMock's flags and settings change in the meaning of a mapping. */
export interface Options {
  /** The default is `local`: only where a mapping asks for it. */
  readonly templating?: 'global' | 'local' | 'off';
  readonly cors?: boolean;
  readonly preserveHost?: boolean;
  readonly proxyTimeoutMs?: number;
  /** Regular expressions for the keys that `systemValue` may read. */
  readonly permittedKeys?: readonly string[];
  /** As `/__admin/settings` takes them. */
  readonly settings?: JsonObject;
}

/** Where a mapping comes from. */
export interface Origin extends Options {
  /** Its `__files`. */
  readonly filesFolder: string;
  readonly files: Pick<Files, 'read'>;
  /** The JSON that holds it. */
  readonly text?: string;
  /** A matcher that cannot be honoured is refused, where in a file it only keeps its mapping from matching. */
  readonly isStrict?: boolean;
}
