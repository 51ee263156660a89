import { parseDuration } from '../../../model/duration.js';
import { isRecord, shown } from './bytes.js';

/** A misspelt option would otherwise be a check that is silently not made. */
export function checkOptions(caller: string, options: unknown, names: readonly string[]): void {
  if (!isRecord(options))
    throw new TypeError(`${caller}: the options must be an object, such as { secret } or { key }`);
  const unknown = Object.keys(options).find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new TypeError(`${caller} has no option ${shown(unknown)}; it takes ${names.join(', ')}`);
}

/** A number is seconds, as everywhere in a JWT. A minus sign makes a token that has already expired. */
export function secondsOf(duration: unknown, what: string): number {
  if (typeof duration === 'number' && Number.isFinite(duration)) return duration;
  const [, minus, text = ''] = (typeof duration === 'string' && /^(-?)(\d.*[a-z])$/.exec(duration)) || [];
  try {
    return parseDuration(text) / (minus ? -1000 : 1000);
  } catch {
    throw new TypeError(`${what} must be seconds, or a duration such as '15m', not ${shown(duration)}`);
  }
}

export const nowInSeconds = (): number => Math.floor(Date.now() / 1000);
