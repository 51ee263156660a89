import type { SourceFile } from '../../config/source-file.js';
import { isMockKey } from '../../config/native-reader.js';
import { isRecord, type JsonObject } from '../../json/json.js';
import { valueOf } from './fields.js';

export const hasAny = (record: unknown, ...keys: string[]): boolean =>
  keys.some((key) => valueOf(record, key) !== undefined);

export const hasObject = (record: unknown, ...keys: string[]): boolean =>
  keys.some((key) => isRecord(valueOf(record, key)));

/** A native file may keep YAML anchors under any key, so one with `mocks` never counts. */
export const hasForeignDocument = (source: SourceFile, fits: (value: unknown) => boolean): boolean =>
  source.documents().some(({ value }) => valueOf(value, 'mocks') === undefined && fits(value));

/** The objects of a file that is a list. With `orOne`, a lone object counts as a list of one. */
export function listItems(source: SourceFile, orOne = false): JsonObject[] {
  return source
    .documents()
    .flatMap(({ value }) => (Array.isArray(value) ? value : orOne ? [value] : []))
    .filter((item): item is JsonObject => isRecord(item));
}

/** Whether an item has a native key other than the `shared` ones. Then the list is a native one with a mistake. */
export const isNativeList = (items: JsonObject[], shared: RegExp): boolean =>
  items.some((item) => Object.keys(item).some((key) => isMockKey(key) && !shared.test(key)));
