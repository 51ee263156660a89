import { base64FromBytes, bytesFromLatin1, encodingGlobals } from '../../../sandbox/isolate/encodings.js';
import { raising } from './exceptions.js';
import { type Methods, needText, Opaque } from './values.js';

export const hex = (value: number, digits = 2): string => value.toString(16).padStart(digits, '0');

export function needUtf8(charset: unknown): void {
  if (charset !== undefined && !/^utf-?8$/i.test(needText(charset))) {
    throw new RangeError(`the charset ${needText(charset)} is not supported; use UTF-8`);
  }
}

export const utf8Text = (bytes: Uint8Array): string => new encodingGlobals.TextDecoder().decode(bytes);

export const decodeBase64 = (text: string): Uint8Array =>
  bytesFromLatin1(raising('java.lang.RuntimeException', () => encodingGlobals.atob(text)));

export const BYTES_METHODS: Methods<Uint8Array> = {
  encodeBase64: (self) => new Opaque('Writable', base64FromBytes(self)),
  encodeHex: (self) => new Opaque('Writable', Array.from(self, (byte) => hex(byte)).join('')),
};
