import type { Format } from '../../config/format.js';
import { isRecord } from '../../json/json.js';
import type { RecordingOptions } from '../recording-options.js';

export type Masking = Pick<RecordingOptions, 'mask' | 'keep' | 'unmasked'>;

/** Data that a mock serves may have `log.entries` too, so those keys alone are not enough. */
function isArchive(value: unknown): boolean {
  if (!isRecord(value) || !isRecord(value.log) || !Array.isArray(value.log.entries)) return false;
  const [first] = value.log.entries;
  return isRecord(value.log.creator) || (isRecord(first) && isRecord(first.request) && 'response' in first);
}

/** An HTTP Archive, as browsers save it, gives the mocks that a recording of its calls would. */
export const harFormat = (masking: Masking = {}): Format => ({
  name: 'HAR',
  extensions: ['.har'],
  detects: (source) =>
    /\.har$/i.test(source.path ?? '') ||
    (/^\s*\{/.test(source.text) &&
      source.text.includes('"entries"') &&
      source.documents().some(({ value }) => isArchive(value))),
  read: async (source) => (await import('./read-har.js')).readHar(source, masking),
});
