import { isRecord, type Json } from '../../json/json.js';
import type { MockDefinition } from '../../model/mock-definition.js';
import { Fields, type Findings } from './fields.js';
import type { Locate, SourceFile } from '../../config/source-file.js';

/** Where a list of entries came from. */
export type EntrySource = Pick<SourceFile, 'baseDir' | 'root' | 'converting'>;

/** A format that is a list, in which each entry is one mock. */
export interface EntryFormat {
  /** Gives nothing for an entry that is passed over. */
  translate(this: void, entry: Fields, source: EntrySource): MockDefinition | undefined;
  readonly unknownKeys: 'warn' | 'fail';
}

interface EntryReading extends Findings {
  mocks: { definition: MockDefinition; locate: Locate }[];
}

/**
 * Takes a list or one entry, and `read` adds one item to `reading`.
 * Of entries with one name, the last wins and has the first one's place.
 */
export function entryReader(
  value: Json,
  format: EntryFormat,
  source: EntrySource,
  locate?: Locate,
): { items: Json[]; read: (index: number) => void; reading: EntryReading } {
  const reading: EntryReading = { mocks: [], problems: [], warnings: [] };
  const places = new Map<string | undefined, number>();
  const items = Array.isArray(value) ? value : [value];
  function read(index: number): void {
    const item = items[index] ?? null;
    const path = Array.isArray(value) ? [index] : [];
    const faultsBefore = reading.problems.length;
    const entry = new Fields(item, reading, locate, path);
    if (item !== null && !isRecord(item)) return;
    const definition = format.translate(entry, source);
    entry.reportUnread(format.unknownKeys);
    if (!definition || reading.problems.length > faultsBefore) return;
    if (source.converting) delete definition.meta;
    if (Object.values(definition.match ?? {}).every((part) => part === undefined)) delete definition.match;
    const { name } = definition;
    if (places.has(name)) entry.warn([], `replaces the earlier entry "${name}"; remove one of them`);
    const place = places.get(name) ?? reading.mocks.length;
    if (name !== undefined) places.set(name, place);
    reading.mocks[place] = { definition, locate: () => locate?.(path) };
  }
  return { items, read, reading };
}

export function readEntryFile(source: SourceFile, format: EntryFormat): EntryReading {
  const readings = source.documents().map(({ value, locate }) => {
    const { items, read, reading } = entryReader(value, format, source, locate);
    for (const index of items.keys()) read(index);
    return reading;
  });
  return {
    mocks: readings.flatMap(({ mocks }) => mocks),
    problems: readings.flatMap(({ problems }) => problems),
    warnings: readings.flatMap(({ warnings }) => warnings),
  };
}
