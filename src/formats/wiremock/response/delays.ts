import type { DelayDefinition } from '../../../model/response-definition.js';
import type { Fields } from '../../reading/fields.js';

/** A fixed time, plus a draw from one of WireMock's distributions. */
export function delayOf(distribution: Fields | undefined, fixed = 0): DelayDefinition | undefined {
  if (!distribution || distribution.keys.length === 0) return fixed > 0 ? fixed : undefined;
  const number = (key: string, usual = 0): number => {
    const value = Number(distribution.text(key) ?? usual);
    return value >= 0 ? value : (distribution.fail(key, 'must be a number from 0 up') ?? 0);
  };
  const type = distribution.text('type');
  if (type === 'fixed') return fixed + number('milliseconds');
  if (type === 'uniform') return { min: fixed + number('lower'), max: fixed + number('upper') };
  if (type !== 'lognormal') return distribution.fail('type', 'must be fixed, uniform or lognormal');
  const max = fixed + number('maxValue', Infinity);
  return {
    median: number('median'),
    sigma: number('sigma'),
    ...(fixed > 0 && { min: fixed }),
    ...(max < Infinity && { max }),
  };
}
