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

/** Takes a list or one entry. Of entries with one name, the last wins and has the first one's place. */
export function readEntries(
  value: Json,
  format: EntryFormat,
  source: EntrySource,
  locate?: Locate,
): EntryReading {
  const reading: EntryReading = { mocks: [], problems: [], warnings: [] };
  const places = new Map<string | undefined, number>();
  for (const [index, item] of (Array.isArray(value) ? value : [value]).entries()) {
    const path = Array.isArray(value) ? [index] : [];
    const faultsBefore = reading.problems.length;
    const entry = new Fields(item, reading, locate, path);
    if (item !== null && !isRecord(item)) continue;
    const definition = format.translate(entry, source);
    entry.reportUnread(format.unknownKeys);
    if (!definition || reading.problems.length > faultsBefore) continue;
    if (source.converting) delete definition.meta;
    if (Object.values(definition.match ?? {}).every((part) => part === undefined)) delete definition.match;
    const { name } = definition;
    if (places.has(name)) entry.warn([], `replaces the earlier entry "${name}"; remove one of them`);
    const place = places.get(name) ?? reading.mocks.length;
    if (name !== undefined) places.set(name, place);
    reading.mocks[place] = { definition, locate: () => locate?.(path) };
  }
  return reading;
}

export function readEntryFile(source: SourceFile, format: EntryFormat): EntryReading {
  const readings = source.documents().map(({ value, locate }) => readEntries(value, format, source, locate));
  return {
    mocks: readings.flatMap(({ mocks }) => mocks),
    problems: readings.flatMap(({ problems }) => problems),
    warnings: readings.flatMap(({ warnings }) => warnings),
  };
}
