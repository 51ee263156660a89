import { messageOf, type Problem, Refusal } from '../../base/errors.js';
import { nearestWord } from '../../base/nearest-word.js';
import { parseUrlEncoded } from '../../http/url-parts.js';

/** Each turns a parameter's text into its value, or throws what it must be. */
export type QueryReaders = Record<string, (text: string) => unknown>;

export type Query<Readers extends QueryReaders> = { [Name in keyof Readers]?: ReturnType<Readers[Name]> };

export const anyText = (text: string): string => text;

export function trueOrFalse(text: string): boolean {
  return text === '' || oneOf('true', 'false')(text) === 'true';
}

export function oneOf<const Word extends string>(...words: Word[]): (text: string) => Word {
  return (text) => {
    if (words.includes(text as Word)) return text as Word;
    throw new Error(`must be ${words.join(' or ')}, not "${text}"`);
  };
}

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    const range = most === Number.MAX_SAFE_INTEGER ? `from ${least} up` : `from ${least} to ${most}`;
    throw new Error(`must be a whole number ${range}, not "${text}"`);
  };
}

export const portNumber = wholeNumber(1, 65_535);

/** A misspelt filter that was ignored would give a wrong answer that looks right. @throws Refusal */
export function readQuery<Readers extends QueryReaders>(rawQuery: string, readers: Readers): Query<Readers> {
  const query: Record<string, unknown> = {};
  const problems: Problem[] = [];
  for (const [name, [text = '', ...others]] of parseUrlEncoded(rawQuery)) {
    try {
      if (!Object.hasOwn(readers, name)) throw unknownParameter(name, Object.keys(readers));
      if (others.length > 0) throw new Error('is given more than once; give it once');
      query[name] = readers[name]?.(text);
    } catch (error) {
      problems.push({ field: name, message: messageOf(error) });
    }
  }
  if (problems.length > 0) throw new Refusal('invalid', problems);
  return query as Query<Readers>;
}

/** @throws Refusal */
export function readPathParameter<T>(
  params: Record<string, string>,
  name: string,
  read: (text: string) => T,
): T {
  try {
    return read(params[name] ?? '');
  } catch (error) {
    throw new Refusal('invalid', [{ field: name, message: messageOf(error) }]);
  }
}

function unknownParameter(name: string, known: string[]): Error {
  const nearest = nearestWord(name, known);
  const remedy = nearest ? `did you mean "${nearest}"?` : `this route takes ${known.join(', ') || 'none'}`;
  return new Error(`unknown query parameter; ${remedy}`);
}
