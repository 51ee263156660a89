import { timeOn } from '../../base/clock.js';
import { Refusal } from '../../base/errors.js';
import type { Clock } from '../../engine/stores/clock.js';
import { parseDuration } from '../../model/duration.js';
import { duration, type Fields, record } from '../../model/schema/schema.js';
import type { ClockRequest, ClockStatus } from '../api-types.js';
import { readDocument, readField, shaped } from '../http/read-document.js';
import type { Handler } from '../route.js';

const CLOCK_SCHEMA = record({
  now: { type: ['string', 'number'] },
  frozen: { type: 'boolean' },
  advance: duration('How far to move the clock on.'),
} satisfies Fields<ClockRequest>);

const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d)?)?$/;
/** Beyond these, a year no longer has four digits. */
const [EARLIEST, LATEST] = [Date.parse('0001-01-01T00:00:00Z'), Date.parse('9999-12-31T23:59:59.999Z')];

export const getClock: Handler = (_ctx, { engine }) => statusOf(engine.clock);

export const resetClock: Handler = (_ctx, { engine }) => engine.clock.change(() => undefined);

/** What the request leaves out stays as it is. */
export const setClock: Handler = async (ctx, control) => {
  const { clock } = control.engine;
  const { now, frozen, advance } = shaped<ClockRequest>(
    await readDocument(ctx, control),
    CLOCK_SCHEMA,
    control.root,
  );
  const start = now === undefined ? undefined : readField('now', () => parseTime(now));
  const stepMs = readField('advance', () => parseDuration(advance ?? 0));
  await clock.change((setting) => {
    const time = Math.round((start ?? timeOn(setting)) + stepMs);
    if (time < EARLIEST || time > LATEST)
      throw new Refusal('invalid', 'the clock must stay within the years 1 to 9999');
    const freezes = frozen ?? (setting !== undefined && 'frozenAt' in setting);
    return freezes ? { frozenAt: time } : { aheadMs: time - Date.now() };
  });
  return statusOf(clock);
};

const statusOf = (clock: Clock): ClockStatus => ({
  now: new Date(clock.now()).toISOString(),
  frozen: clock.setting !== undefined && 'frozenAt' in clock.setting,
});

function parseTime(given: string | number): number {
  if (typeof given === 'number') return given;
  const [, day = ''] = ISO_TIME.exec(given) ?? [];
  // JavaScript would read 30 February as a day in March.
  if (new Date(day).toJSON()?.startsWith(day) && !Number.isNaN(Date.parse(given))) return Date.parse(given);
  throw new Error(
    `"${given}" is not a time; write it as 2030-01-31T09:00:00Z, or as milliseconds since 1970`,
  );
}
