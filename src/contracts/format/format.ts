import { isRecord, type Json, type JsonObject } from '../../json/json.js';
import type { Format } from '../../config/format.js';

/** Data that a mock serves may have a `contracts` key too, so that key alone is not enough. */
const holdsContracts = (value: Json): value is JsonObject =>
  isRecord(value) &&
  Object.hasOwn(value, 'contracts') &&
  (Object.hasOwn(value, 'version') ||
    [value.contracts].flat().some((item) => isRecord(item) && 'request' in item));

/** A contract file is a mock that serves each contract's example. */
export const contractsFormat: Format = {
  name: 'Mockwright contracts',
  detects: (source) => source.documents().some(({ value }) => holdsContracts(value)),
  read: async (source) => (await import('./read-contract-file.js')).readContractFile(source),
};
