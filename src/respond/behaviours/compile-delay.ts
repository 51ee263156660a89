import { type Duration, LONGEST_TIMER_MS, parseDuration } from '../../model/duration.js';
import { FieldError, messageOf } from '../../base/errors.js';
import type { Random } from '../../base/random.js';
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
  const { median, sigma } = delay;
  const needed =
    median === undefined && sigma === undefined ? (['min', 'max'] as const) : (['median', 'sigma'] as const);
  const missing = needed.find((key) => delay[key] === undefined);
  if (missing)
    throw new FieldError([...site.field, missing], `is missing; give both ${needed.join(' and ')}`);
  const msOf = (key: 'min' | 'max' | 'median', usual = 0): number =>
    timerMs(delay[key] ?? usual, within(site, key));
  const [min, max, medianMs] = [msOf('min'), msOf('max', LONGEST_TIMER_MS), msOf('median')];
  if (max < min) throw new FieldError([...site.field, 'max'], 'is shorter than min; swap them');
  const draw = (random: Random): number =>
    sigma === undefined
      ? Math.floor(random() * (max - min + 1))
      : Math.round(medianMs * Math.exp(normal(random) * sigma)) || 0;
  return { ...PER_CALL, value: ({ random }) => Math.min(max, min + draw(random)) };
}

const normal = (random: Random): number =>
  Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
