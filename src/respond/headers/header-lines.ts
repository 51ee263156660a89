import { checkedHeaderName, checkedHeaderValue } from './header-text.js';

export interface HeaderLine {
  readonly name: string;
  /** The name in lower case. */
  readonly key: string;
  /** Null says that the header is not to be sent, even by default. */
  readonly value: string | null;
}

export type HeaderLines = readonly HeaderLine[];

/** @throws an error that says what is wrong with the name or the value. */
export function headerLine(name: string, value: string | null): HeaderLine {
  const key = checkedHeaderName(name).toLowerCase();
  return { name, key, value: value === null ? null : checkedHeaderValue(name, value) };
}

/** From names and values in turn. */
export function linesOf(raw: readonly string[]): HeaderLine[] {
  const lines: HeaderLine[] = [];
  for (let at = 0; at < raw.length; at += 2) lines.push(headerLine(raw[at] ?? '', raw[at + 1] ?? ''));
  return lines;
}

export function rawOf(lines: HeaderLines): string[] {
  const raw: string[] = [];
  for (const { name, value } of lines) if (value !== null) raw.push(name, value);
  return raw;
}

/** Each header of `top` replaces every line of that name in `base`. */
export function overlay(base: HeaderLines, top: HeaderLines): HeaderLines {
  if (top.length === 0) return base;
  if (base.length === 0) return top;
  const replaced = new Set(top.map(({ key }) => key));
  return [...base.filter(({ key }) => !replaced.has(key)), ...top];
}

export function lineValue(lines: HeaderLines, key: string): string | null | undefined {
  for (const line of lines) if (line.key === key) return line.value;
  return undefined;
}
