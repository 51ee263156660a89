// The isolate has no Buffer, TextEncoder or btoa.
import { type Methods, needText, Opaque } from './values.js';

const BASE64 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

export const hex = (value: number, digits = 2): string => value.toString(16).padStart(digits, '0');

export function needUtf8(charset: unknown): void {
  if (charset !== undefined && !/^utf-?8$/i.test(needText(charset))) {
    throw new RangeError(`the charset ${needText(charset)} is not supported; use UTF-8`);
  }
}

export function utf8Bytes(text: string): Uint8Array {
  return Uint8Array.from(encodeURIComponent(text).match(/%..|./g) ?? [], (piece) =>
    piece.length === 1 ? piece.charCodeAt(0) : parseInt(piece.slice(1), 16),
  );
}

export const utf8Text = (bytes: Uint8Array): string =>
  decodeURIComponent(Array.from(bytes, (byte) => `%${hex(byte)}`).join(''));

/** Cuts a run of `from`-bit values into `to`-bit ones. Bits left over make a last value only when they shrink. */
function regroup(values: Iterable<number>, from: number, to: number): number[] {
  const result: number[] = [];
  const mask = (1 << to) - 1;
  let [held, bits] = [0, 0];
  for (const value of values) {
    held = (held << from) | value;
    for (bits += from; bits >= to; bits -= to) result.push((held >> (bits - to)) & mask);
  }
  return bits > 0 && to < from ? [...result, (held << (to - bits)) & mask] : result;
}

export function decodeBase64(text: string): Uint8Array {
  const values = Array.from(text.replace(/[\s=]/g, ''), (digit) => BASE64.indexOf(digit));
  if (values.includes(-1)) throw new RangeError('the text is not Base64');
  return Uint8Array.from(regroup(values, 6, 8));
}

export const BYTES_METHODS: Methods<Uint8Array> = {
  encodeBase64(self) {
    const digits = regroup(self, 8, 6)
      .map((value) => BASE64[value])
      .join('');
    return new Opaque('Writable', digits.padEnd(Math.ceil(digits.length / 4) * 4, '='));
  },
  encodeHex: (self) => new Opaque('Writable', Array.from(self, (byte) => hex(byte)).join('')),
};
