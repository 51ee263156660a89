import { CompatSettings } from '../formats/compat/compat-settings.js';
import type { CompatSetup } from '../formats/compat/compat-system.js';
import { COMPAT_NAMES, isCompatName, loadSystem } from '../formats/compat/systems.js';
import { Refusal } from '../base/errors.js';
import { SILENT_LOG } from '../base/log.js';
import type { ServerOptions } from './server-options.js';

/** Asks the system that `compat` names how to stand in for it. @throws Refusal */
export async function compatSetup(options: ServerOptions, root: string): Promise<CompatSetup | undefined> {
  const { compat, compatSettings, files = [], port, log = SILENT_LOG } = options;
  if (compat === undefined) return undefined;
  if (!isCompatName(compat))
    throw new Refusal('invalid', `compat: got "${String(compat)}"; use one of ${COMPAT_NAMES.join(', ')}`);
  const system = await loadSystem(compat);
  const settings = new CompatSettings(system.settings ?? {}, compatSettings);
  const setup = await system.setUp({ settings, files, port, root, log });
  return options.host === undefined ? setup : { ...setup, adminHost: undefined };
}

/** The user's options, with the system's defaults where they say nothing. */
export function withCompatDefaults(options: ServerOptions, setup: CompatSetup | undefined): ServerOptions {
  if (!setup) return options;
  const files = options.files?.length ? options.files : setup.files;
  const ownLimits = Object.entries(options.limits ?? {}).filter(([, value]) => value !== undefined);
  return {
    ...options,
    files,
    port: options.port ?? setup.port,
    host: options.host ?? setup.host,
    watch: options.watch ?? (setup.watch && Boolean(files?.length)),
    limits: { ...setup.limits, ...Object.fromEntries(ownLimits) },
  };
}
