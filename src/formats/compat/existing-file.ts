import { existsSync } from 'node:fs';
import type { CompatStart } from './compat-system.js';

/** The file that a setting names, for a system that starts empty when it is missing. */
export function existingFile({ settings, files, log }: CompatStart, key: string, usual?: string): string[] {
  const named = settings.text(key);
  const file = named ?? usual;
  if (file !== undefined && existsSync(file)) return [file];
  if (named !== undefined && files.length === 0)
    log.warn(
      `${settings.nameOf(key)}: ${named} does not exist, so no mocks are loaded from it; check the path`,
    );
  return [];
}
