import { isRecord } from '../../json/json.js';
import { Repeated, scalarText, Spellings, Unreadable } from './value.js';

const LONGEST = 160;

export function cutShort(text: string, longest = LONGEST): string {
  return text.length > longest ? `${text.slice(0, longest).replace(/[\uD800-\uDBFF]$/, '')}…` : text;
}

/** A value on one line, for a report. It reads no more of a large value than it shows. */
export function show(value: unknown): string {
  if (value === undefined) return 'nothing';
  if (value instanceof Unreadable) return value.reason;
  if (typeof value === 'string' && value.length > LONGEST)
    return `${JSON.stringify(cutShort(value))} (${value.length} characters)`;
  return cutShort(write(value, LONGEST), LONGEST * 2);
}

function write(value: unknown, room: number): string {
  if (typeof value === 'string') return JSON.stringify(cutShort(value));
  if (value instanceof Spellings) return write(value.texts[0], room);
  if (value instanceof Repeated) return join(value.values, room, write);
  if (Array.isArray(value)) return `[${join(value, room, write)}]`;
  if (value instanceof Map) return writeFields(value.keys(), (name) => value.get(name) as unknown, room);
  if (isRecord(value)) return writeFields(Object.keys(value), (name) => value[name], room);
  return scalarText(value) ?? 'null';
}

function writeFields(names: Iterable<string>, read: (name: string) => unknown, room: number): string {
  return `{${join(names, room, (name, left) => `${write(name, left)}: ${write(read(name), left)}`)}}`;
}

function join<T>(items: Iterable<T>, room: number, writeItem: (item: T, room: number) => string): string {
  let text = '';
  for (const item of items) {
    if (text) text += ', ';
    if (text.length >= room) return `${text}…`;
    text += writeItem(item, room - text.length - 2);
  }
  return text;
}

/** A name from a request, quoted if it could be mistaken for something else in a report. */
export const showName = (name: string): string => (/^[\w$@.[\]-]{1,80}$/.test(name) ? name : show(name));
