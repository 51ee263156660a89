import type { Mismatch } from '../../model/mismatch.js';
import type { ContractResult } from '../contract-result.js';

const WIDEST_TABLE = 110;
const MOST_DIFFERENCES = 20;

type Paint = (text: string) => string;

interface Style {
  /** Makes a provider's text safe to show. */
  plain: Paint;
  dim: Paint;
  expected: Paint;
  actual: Paint;
}

const NO_STYLE: Style = { plain: String, dim: String, expected: String, actual: String };

/** What was sent and what differed, expected beside actual. */
export function explainResult(result: ContractResult, style = NO_STYLE): string[] {
  const { request, error, differences, received, logs = [], outcome } = result;
  const { plain, dim, actual } = style;
  const more = differences.length - MOST_DIFFERENCES;
  return [
    ...(request === undefined ? [] : [dim(plain(request))]),
    ...(error === undefined ? [] : [actual(plain(outcome === 'blocked' ? `not sent: it ${error}` : error))]),
    ...table(differences.slice(0, MOST_DIFFERENCES), style),
    ...(more > 0 ? [`… and ${more} more`] : []),
    ...(received === undefined ? [] : [dim(`received: ${plain(received.replace(/\s*\n\s*/g, ' '))}`)]),
    ...logs.map((line) => dim(`console: ${plain(line)}`)),
  ];
}

/** Differences that are too wide to stand side by side go one above the other. */
function table(differences: readonly Mismatch[], style: Style): string[] {
  const rows = differences.map(({ check, expected, actual }) => ({
    check: style.plain(check),
    expected: style.plain(expected),
    actual: style.plain(actual),
  }));
  const fits = (row: Mismatch): boolean =>
    Object.values(row).join('').length < WIDEST_TABLE && row.expected.length < 50;
  const narrow = rows.filter(fits);
  const widthOf = (key: keyof Mismatch): number =>
    Math.max(key.length, ...narrow.map((row) => row[key].length)) + 2;
  const [first, second] = [widthOf('check'), widthOf('expected')];
  return [
    ...(narrow.length > 0 ? [style.dim(`${'check'.padEnd(first)}${'expected'.padEnd(second)}actual`)] : []),
    ...narrow.map(
      (row) =>
        row.check.padEnd(first) + style.expected(row.expected.padEnd(second)) + style.actual(row.actual),
    ),
    ...rows
      .filter((row) => !fits(row))
      .flatMap((row) => [
        row.check,
        `  expected  ${style.expected(row.expected)}`,
        `  actual    ${style.actual(row.actual)}`,
      ]),
  ];
}
