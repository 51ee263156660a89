import type * as DateFns from 'date-fns/format';
import { lazyModule } from '../../base/lazy-module.js';
import { inUtc } from './dates.js';

const dateFns = lazyModule<typeof DateFns>('date-fns/format');

/** A field as date-fns spells it, or plain text. */
type Piece = { field: string } | string;

const FIELD = /^(?:G{1,4}|[yu]{1,4}|[MLQE]{1,4}|dd?|D|DDD|ww?|a|hh?|HH?|kk?|KK?|mm?|ss?|S{1,9}|[XxZz]{1,3})$/;
/** Quoted text, a word (with an apostrophe, if that opens no quote), or anything else. */
const TOKEN = /''|'(?:[^']|'')+'|(\p{Script=Latin}+(?:'[a-z]+(?![^']*'))?)|[^]/gu;
const RUN = /(.)\1*/gu;
const RESPELT: Record<string, string> = {
  YYYY: 'yyyy',
  YY: 'yy',
  DD: 'dd',
  Do: 'do',
  ddd: 'EEE',
  dddd: 'EEEE',
  A: 'a',
};

const runsOf = (word: string): string[] => word.match(RUN) ?? [];
const isLongField = (run: string): boolean => run.length > 1 && FIELD.test(run);

/** The patterns of Java and Unicode, in which T, Z and whole words need no quotes. @throws for an unknown field. */
export function compileDatePattern(pattern: string): (date: Date) => string {
  if (/%[YmdHMS]\W?%/.test(pattern))
    throw new Error('write the pattern with no %, as in yyyy-MM-dd HH:mm:ss');
  const pieces = [...pattern.matchAll(TOKEN)].flatMap(([token, word]): Piece[] => {
    if (word !== undefined) return splitWord(word).map((part) => toPiece(part, pattern));
    return [token.length > 2 ? token.slice(1, -1).replaceAll("''", "'") : token.replace("''", "'")];
  });
  // Weeks are those of ISO 8601.
  const options = {
    in: inUtc,
    weekStartsOn: 1,
    firstWeekContainsDate: 4,
    useAdditionalDayOfYearTokens: true,
    useAdditionalWeekYearTokens: true,
  } as const;
  return (date) =>
    pieces
      .map((piece) => (typeof piece === 'string' ? piece : dateFns().format(date, piece.field, options)))
      .join('');
}

/** Into runs of one letter, but for text: a word with no field in it (`at`), or capitals beside one (`INVyyyy`). */
function splitWord(word: string): string[] {
  const runs = runsOf(word);
  if (/^(ha|y?Md)$/.test(word) || runs.every((run) => run.length > 1)) return runs;
  if (!runs.some(isLongField)) return [word];
  return word
    .split(/(?<![A-Z])((?:([A-Z])(?!\2)){2,})(?![A-Z])/)
    .flatMap((part, at) => (at % 3 === 0 ? runsOf(part) : at % 3 === 1 ? [part] : []));
}

function toPiece(part: string, pattern: string): Piece {
  if (part === 'do') return { field: part };
  if (part === 'T' || /\P{ASCII}/u.test(part) || (runsOf(part).length > 1 && part !== 'Do')) return part;
  // As in 14h07.
  if (part === 'h' && /HH(:mm)? ?h/.test(pattern)) return part;
  // A pattern with quotes or names is written as for Java, where Z is the offset.
  if (part === 'Z' && !/'.*'|MMM|EEE/.test(pattern)) return part;
  const isWeekYear = /^(YY|YYYY)$/.test(part) && /\bww?\b/.test(pattern);
  if (!FIELD.test(part) && !isWeekYear) {
    const remedy = RESPELT[part]
      ? `write ${RESPELT[part]}`
      : 'use fields such as yyyy, MM, MMM, dd, EEE, HH, mm and ss, and put text in single quotes';
    throw new Error(`"${part}" is not a date field; ${remedy}`);
  }
  if (part.startsWith('Z')) return '+0000';
  return part.startsWith('z') ? 'UTC' : { field: part === 'uu' ? 'yy' : part };
}
