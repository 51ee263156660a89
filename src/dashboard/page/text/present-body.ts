import type { ReportedBody } from '../../../model/call.js';
import { bodyBytes } from './body-bytes.js';
import { formatJson } from './format-json.js';
import { formatXml } from './format-xml.js';

const MOST_CHARACTERS = 2_000_000;
const MOST_FORMATTED_CHARACTERS = 8_000_000;
const MOST_HEX_BYTES = 64 * 1024;
const BYTES_PER_ROW = 8;

export interface PresentedBody {
  kind: 'json' | 'xml' | 'text' | 'binary';
  /** As it was sent, or a hex dump. */
  raw: string;
  formatted?: string;
  size: number;
  /** `raw` holds only the beginning. */
  cut: boolean;
}

/** Goes by the content and not by Content-Type, which is often the very thing that is wrong. */
export function presentBody(message: ReportedBody): PresentedBody {
  const bytes = bodyBytes(message);
  const size = bytes.length;
  const { body } = message;
  if (body === undefined || body.includes('\0')) {
    return {
      kind: 'binary',
      raw: hexDump(bytes.subarray(0, MOST_HEX_BYTES)),
      size,
      cut: size > MOST_HEX_BYTES,
    };
  }
  const raw = body.slice(0, MOST_CHARACTERS);
  const cut = raw.length < body.length;
  const kind = /^\s*[{[]/.test(raw) ? 'json' : /^\s*</.test(raw) ? 'xml' : 'text';
  const formatted = cut || kind === 'text' ? undefined : (kind === 'json' ? formatJson : formatXml)(raw);
  const fits = formatted !== undefined && formatted.length <= MOST_FORMATTED_CHARACTERS;
  return { kind, raw, formatted: fits ? formatted : undefined, size, cut };
}

function hexDump(bytes: Uint8Array): string {
  const hex = (value: number, digits: number): string => value.toString(16).padStart(digits, '0');
  const rows: string[] = [];
  for (let at = 0; at < bytes.length; at += BYTES_PER_ROW) {
    const row = bytes.subarray(at, at + BYTES_PER_ROW);
    const pairs = Array.from(row, (byte) => hex(byte, 2)).join(' ');
    const letters = String.fromCharCode(...row).replace(/[^ -~]/g, '.');
    rows.push(`${hex(at, 4)}  ${pairs.padEnd(BYTES_PER_ROW * 3)} ${letters}`);
  }
  return rows.join('\n');
}
