import type { JournalEntry } from '../stores/journal-store.js';
import { decodeText } from '../../http/charset.js';
import { scanTags } from '../../xml/scan-tags.js';

/** As bytes: asked to search in UTF-16, Node can loop for ever on a buffer that starts at an odd address. */
const WIDE_ENVELOPE = Buffer.from('Envelope', 'utf16le');

/** Room for a signed header, while a list of every call stays cheap. */
const SCANNED_BYTES = 16 * 1024;

/** Only a WSDL mock notes its operation. For any other SOAP call, the first element in the Body stands for it. */
export function withOperation(entry: JournalEntry, scannedBytes = SCANNED_BYTES): JournalEntry {
  if (entry.notes?.operation !== undefined) return entry;
  const operation = payloadName(entry.request.body.subarray(0, scannedBytes));
  return operation === undefined ? entry : { ...entry, notes: { ...entry.notes, operation } };
}

function payloadName(start: Buffer): string | undefined {
  const isSoap = start.includes('Envelope') || start.includes(WIDE_ENVELOPE);
  if (!isSoap || /^\s*[{["]/.test(start.toString('latin1', 0, 64))) return undefined;
  const text = decodeText(start);
  // In a message with attachments, part headers such as `Content-ID: <a/b>` come first and look like tags.
  const envelope = text.slice(Math.max(0, text.lastIndexOf('<', text.indexOf('Envelope'))));
  for (const { name, parent } of scanTags(envelope)) {
    if (parent?.name === 'Body' && parent.parent?.name === 'Envelope') return name;
  }
  return undefined;
}
