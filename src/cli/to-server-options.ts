import type { ServerOptions } from '../server/server-options.js';
import type { Invocation } from './commands/command.js';
import { type FlagKey, keysOf, LIMIT_FLAGS, SERVER_FLAGS } from './flags.js';

export function toServerOptions({ files, flags, compatSettings, log }: Invocation): ServerOptions {
  const pick = <Key extends FlagKey>(keys: Key[]): Pick<typeof flags, Key> =>
    Object.fromEntries(keys.filter((key) => key in flags).map((key) => [key, flags[key]])) as Pick<
      typeof flags,
      Key
    >;
  return { ...pick(keysOf(SERVER_FLAGS)), limits: pick(keysOf(LIMIT_FLAGS)), files, compatSettings, log };
}
