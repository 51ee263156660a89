import { LONGEST_TIMER_MS, parseDuration } from '../model/duration.js';
import { nearestWord } from '../base/nearest-word.js';

/** Reads a flag's text. @throws an error that ends with the remedy. */
export type ValueParser<T> = (text: string) => T;

const UNITS = ['B', 'KB', 'MB', 'GB'];

export const nonEmpty: ValueParser<string> = (text) => {
  if (text === '') throw new Error('is empty; give it a value, or leave it out');
  return text;
};

export const names: ValueParser<string[]> = (text) => nonEmpty(text).split(/\s*,\s*/);

export const httpUrl: ValueParser<string> = (text) => {
  if (/^https?:\/\//i.test(text) && URL.canParse(text)) return text;
  throw new Error(`got "${text}"; write a URL such as http://localhost:8080`);
};

export const onOrOff: ValueParser<boolean> = (text) => {
  if (/^(true|yes|on|1)$/i.test(text)) return true;
  if (/^(false|no|off|0)$/i.test(text)) return false;
  throw new Error(`got "${text}"; write true or false`);
};

export function wholeNumber(least: number, most = 2 ** 31 - 1): ValueParser<number> {
  return (text) => {
    const value = Number(text);
    if (/^-?\d+$/.test(text.trim()) && value >= least && value <= most) return value;
    throw new Error(`got "${text}"; write a whole number from ${least} to ${most}`);
  };
}

export const port = wholeNumber(0, 65535);

export function oneOf<const T extends string>(choices: readonly T[]): ValueParser<T> {
  return (text) => {
    const choice = choices.find((candidate) => candidate === text.toLowerCase());
    if (choice) return choice;
    const nearest = nearestWord(text, choices);
    throw new Error(
      `got "${text}"${nearest ? ` (did you mean ${nearest}?)` : ''}; use one of ${choices.join(', ')}`,
    );
  };
}

export function size(least = 1): ValueParser<number> {
  return (text) => {
    const [, amount, unit = ''] = /^(\d+(?:\.\d+)?) ?(?:([KMG])I?)?B?$/.exec(text.trim().toUpperCase()) ?? [];
    const bytes = Math.floor(Number(amount) * 1024 ** UNITS.indexOf(`${unit}B`));
    if (bytes >= least && Number.isSafeInteger(bytes)) return bytes;
    throw new Error(`got "${text}"; write a size of at least ${formatSize(least)}, such as 512KB or 10MB`);
  };
}

export const timeSpan: ValueParser<number> = (text) => {
  const ms = Math.ceil(parseDuration(text));
  if (ms < 1 || ms > LONGEST_TIMER_MS) throw new Error(`got "${text}"; write a time from 1ms to 24d`);
  return ms;
};

export function formatSize(bytes: number): string {
  const power = UNITS.findLastIndex((_unit, index) => bytes % 1024 ** index === 0);
  return bytes === 0 ? '0' : `${bytes / 1024 ** power}${UNITS[power]}`;
}
