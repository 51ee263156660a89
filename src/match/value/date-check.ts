import {
  atZone,
  type DateStep,
  type DateTime,
  readShift,
  readTruncation,
  systemZone,
  TRUNCATIONS,
  wallClock,
} from '../../base/date-time/date-time.js';
import { dateReader, readDateTime } from '../../base/date-time/read-date-time.js';
import { atField, FieldError } from '../../base/errors.js';
import { isRecord } from '../../json/json.js';
import type { Check } from './check.js';
import { mustBe, type Scope, unknownKey, within } from './scope.js';
import { show } from './show.js';
import { textOperand } from './text-checks.js';
import { scalarText } from './value.js';

const SIGNS = { before: -1, at: 0, after: 1 };
const KEYS = [...Object.keys(SIGNS), 'format', 'truncate'];

export async function dateCheck(given: unknown, scope: Scope): Promise<Check> {
  if (!isRecord(given)) throw mustBe(scope, 'bounds such as { after: now }', given);
  const stray = Object.keys(given).find((key) => !KEYS.includes(key));
  if (stray !== undefined) throw unknownKey(scope.field, stray, KEYS);
  const option = <T>(key: string, compile: (text: string) => T): Promise<T> | undefined =>
    given[key] === undefined
      ? undefined
      : atField([...scope.field, key], () => compile(textOperand(given[key], within(scope, key))));

  const read = (await option('format', dateReader)) ?? readDateTime;
  const truncate = await option('truncate', stepOf);
  const bounds: { sign: number; time: () => DateTime; words: string }[] = [];
  for (const [key, sign] of Object.entries(SIGNS)) {
    const time = await option(key, compileBound);
    if (time) bounds.push({ sign, time, words: `${key} ${show(given[key])}` });
  }
  if (bounds.length === 0) throw new FieldError(scope.field, 'has nothing to test; add before, after or at');
  return {
    expected: `a date ${bounds.map(({ words }) => words).join(' and ')}`,
    test(value) {
      const sent = read(scalarText(value) ?? '');
      const actual = sent && truncate ? truncate(sent) : sent;
      return actual !== undefined && bounds.every(({ sign, time }) => order(actual, time()) === sign);
    },
  };
}

/** A bound without a zone is read on the value's clock, and a value without one on the server's. */
function order(actual: DateTime, bound: DateTime): number {
  if (bound.zone === undefined) return Math.sign(wallClock(actual).getTime() - bound.ms);
  return Math.sign((actual.zone === undefined ? atZone(actual.ms, systemZone()) : actual).ms - bound.ms);
}

function compileBound(text: string): () => DateTime {
  const fixed = readDateTime(text);
  if (fixed) return () => fixed;
  const [start, ...rest] = text.split(/\s*,\s*/);
  if (start !== 'now')
    throw new Error(`${show(text)} is not a date; write one such as 2030-01-31T12:00:00Z, or "now, +3 days"`);
  const steps = rest.map(stepOf);
  return () => steps.reduce<DateTime>((time, step) => step(time), { ms: Date.now(), zone: systemZone() });
}

function stepOf(text: string): DateStep {
  const step = readShift(text) ?? readTruncation(text);
  if (step) return step;
  throw new Error(
    `${show(text)} is no step in time; write one such as +3 days, or one of ${[...TRUNCATIONS.keys()].join(', ')}`,
  );
}
