/** Milliseconds, or text such as `400ms`, `2s` or `1m30s`. @minimum 0 */
export type Duration = number | string;

const UNIT_MS: Record<string, number> = {
  ns: 1e-6,
  us: 1e-3,
  µs: 1e-3,
  ms: 1,
  s: 1e3,
  m: 6e4,
  h: 3.6e6,
  d: 8.64e7,
};
const PART = /(\d+(?:\.\d+)?) ?(ns|us|\u00b5s|ms|s|m|h|d) ?/y;

/** The longest wait that a Node timer holds; a longer one would fire at once. */
export const LONGEST_TIMER_MS = 2 ** 31 - 1;

export function parseDuration(duration: Duration): number {
  const text = String(duration).trim();
  if (/^\d+(\.\d+)?$/.test(text)) return Number(text);
  let total = 0;
  PART.lastIndex = 0;
  for (let part = PART.exec(text); part; part = PART.exec(text)) {
    total += Number(part[1]) * (UNIT_MS[part[2] ?? ''] ?? 0);
    if (PART.lastIndex === text.length) return total;
  }
  throw new Error(`"${text}" is not a duration; write milliseconds, or text such as 400ms, 2s or 1m30s`);
}
