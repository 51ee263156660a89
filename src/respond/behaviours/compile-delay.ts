import { type Duration, LONGEST_TIMER_MS, parseDuration } from '../../model/duration.js';
import { FieldError, messageOf } from '../../base/errors.js';
import type { DelayDefinition } from '../../model/response-definition.js';
import { constantPart, type Part, PER_CALL } from '../part.js';
import { type Site, within } from '../site.js';

export function timerMs(duration: Duration, { field }: Site): number {
  try {
    const ms = parseDuration(duration);
    if (ms > LONGEST_TIMER_MS) throw new Error('is longer than a timer can wait; use at most 24d');
    return ms;
  } catch (error) {
    throw new FieldError(field, messageOf(error));
  }
}

export function compileDelay(delay: DelayDefinition, site: Site): Part<number> {
  if (typeof delay !== 'object') return constantPart(timerMs(delay, site));
  const [min, max] = [timerMs(delay.min, within(site, 'min')), timerMs(delay.max, within(site, 'max'))];
  if (max < min) throw new FieldError([...site.field, 'max'], 'is shorter than min; swap them');
  return { ...PER_CALL, value: ({ random }) => Math.min(max, min + Math.floor(random() * (max - min + 1))) };
}
