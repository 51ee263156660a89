// An isolate has only the language's own globals, so these stand in for the web's.

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const CHUNK = 8190;
const NOT_ASCII = /[\u0080-\uffff]/;

/** The sandbox's frozen prototypes make `bytes[at] = …` many times slower than a write through a view. */
const writableBytes = (size: number): DataView => new DataView(new ArrayBuffer(size));

export function bytesFromLatin1(text: string): Uint8Array {
  const bytes = writableBytes(text.length);
  for (let at = 0; at < text.length; at++) bytes.setUint8(at, text.charCodeAt(at));
  return new Uint8Array(bytes.buffer);
}

export function latin1FromBytes(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += CHUNK) {
    text += String.fromCharCode.apply(null, bytes.subarray(at, at + CHUNK) as unknown as number[]);
  }
  return text;
}

export function asBytes(value: unknown): Uint8Array | undefined {
  if (value instanceof ArrayBuffer) return new Uint8Array(value);
  return ArrayBuffer.isView(value)
    ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
    : undefined;
}

/** A lone surrogate becomes U+FFFD. */
export function utf8Bytes(text: string): Uint8Array {
  if (!NOT_ASCII.test(text)) return bytesFromLatin1(text);
  let size = 0;
  for (let at = 0; at < text.length; at++) {
    const length = utf8Length(text.codePointAt(at) as number);
    size += length;
    if (length === 4) at++;
  }
  const bytes = writableBytes(size);
  for (let at = 0, out = 0; at < text.length; at++) {
    const found = text.codePointAt(at) as number;
    const point = found >= 0xd800 && found <= 0xdfff ? 0xfffd : found;
    const length = utf8Length(point);
    let shift = 6 * (length - 1);
    // The first of several bytes starts with as many ones as there are bytes.
    bytes.setUint8(out++, length === 1 ? point : (0xff00 >> length) | (point >> shift));
    for (shift -= 6; shift >= 0; shift -= 6) bytes.setUint8(out++, 0x80 | ((point >> shift) & 0x3f));
    if (length === 4) at++;
  }
  return new Uint8Array(bytes.buffer);
}

const utf8Length = (point: number): number =>
  point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;

export function base64FromBytes(bytes: Uint8Array): string {
  const encoded = new Uint8Array(Math.ceil(bytes.length / 3) * 4).fill('='.charCodeAt(0));
  for (let at = 0, out = 0; at < bytes.length; at += 3, out += 4) {
    const bits = ((bytes[at] ?? 0) << 16) | ((bytes[at + 1] ?? 0) << 8) | (bytes[at + 2] ?? 0);
    const digits = Math.min(3, bytes.length - at) + 1;
    for (let digit = 0; digit < digits; digit++)
      encoded[out + digit] = ALPHABET.charCodeAt((bits >> (18 - 6 * digit)) & 63);
  }
  return latin1FromBytes(encoded);
}

function btoa(value: unknown): string {
  const text = String(value);
  if (/[\u0100-\uffff]/.test(text))
    throw new TypeError('btoa takes Latin-1 text; encode other text with TextEncoder first');
  return base64FromBytes(bytesFromLatin1(text));
}

function atob(value: unknown): string {
  const digits = String(value).replace(/\s/g, '').replace(/==?$/, '');
  if (/[^A-Za-z0-9+/]/.test(digits) || digits.length % 4 === 1)
    throw new TypeError('atob was given text that is not base64');
  const bytes = new Uint8Array(Math.floor((digits.length * 3) / 4));
  for (let at = 0, out = 0, bits = 0; at < digits.length; at++) {
    bits = (bits << 6) | ALPHABET.indexOf(digits.charAt(at));
    if (at % 4 > 0) bytes[out++] = bits >> (6 - 2 * (at % 4));
  }
  return latin1FromBytes(bytes);
}

class TextEncoder {
  encode(text = ''): Uint8Array {
    return utf8Bytes(text);
  }
}

class TextDecoder {
  constructor(label = 'utf-8') {
    if (!/^utf-?8$/i.test(label))
      throw new RangeError('TextDecoder reads only UTF-8 here; req.text is already decoded');
  }

  decode(input?: unknown): string {
    const sequences =
      /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
    return latin1FromBytes(asBytes(input) ?? new Uint8Array()).replace(sequences, (sequence) => {
      try {
        return decodeURIComponent(escape(sequence));
      } catch {
        return '\uFFFD';
      }
    });
  }
}

export const encodingGlobals = { atob, btoa, TextEncoder, TextDecoder };
