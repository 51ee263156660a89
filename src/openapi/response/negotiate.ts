import { rememberRecent } from '../../base/remember-recent.js';
import { isJsonType, parseMediaType } from '../../http/media-type.js';
import type { Content } from '../read/api.js';

const MOST_RANGES = 32;

/** Whether a range, such as `image/*` or `application/*+json`, includes a type. */
export function covers(range: string, type: string): boolean {
  if (range === '*/*' || range === type) return true;
  const [start = '', end] = range.split('*');
  return end !== undefined && type.startsWith(start) && type.endsWith(end);
}

const rangesIn = rememberRecent((accept) =>
  accept.split(',', MOST_RANGES).map((written) => {
    const { type, parameters } = parseMediaType(written);
    return { type: type === '*' ? '*/*' : type, quality: Number(parameters.get('q') ?? 1) || 0 };
  }),
);

/** From 0, for no fit at all. A vendor's JSON and plain JSON stand in for each other, as most servers allow. */
function closeness(range: string, type: string): number {
  if (range === type) return 4;
  if (range === '*/*') return 1;
  if (covers(range, type) || covers(type, range)) return 3;
  return isJsonType(range) && isJsonType(type) && [range, type].includes('application/json') ? 2 : 0;
}

/** The content that an Accept header likes best; among equals, JSON. Undefined when it takes none. */
export function negotiate(contents: readonly Content[], accept: string | undefined): Content | undefined {
  const ranges = rangesIn(accept || '*/*');
  let [best, highest]: [Content | undefined, number] = [undefined, 0];
  for (const content of contents) {
    const { type } = content;
    // The closest range gives the quality.
    const range = ranges.reduce((one, other) =>
      closeness(other.type, type) > closeness(one.type, type) ? other : one,
    );
    const near = closeness(range.type, type);
    const liking =
      Number(isJsonType(type)) + Number(type === 'application/json') + 2 * Number(!type.includes('*'));
    const score = near > 0 && range.quality > 0 ? range.quality * 100_000 + near * 10 + liking : 0;
    if (score > highest) [best, highest] = [content, score];
  }
  return best;
}
