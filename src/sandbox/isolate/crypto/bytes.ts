import { asBytes, base64FromBytes, bytesFromLatin1, encodingGlobals, utf8Bytes } from '../encodings.js';

/** @param what Names the argument in an error. */
export function bytesOf(value: unknown, what: string): Uint8Array {
  const bytes = typeof value === 'string' ? utf8Bytes(value) : asBytes(value);
  if (!bytes) throw new TypeError(`${what} must be text or bytes, not ${shown(value)}`);
  return bytes;
}

export const base64urlFromBytes = (bytes: Uint8Array): string =>
  base64FromBytes(bytes).replaceAll('=', '').replaceAll('+', '-').replaceAll('/', '_');

/** Takes base64url too. @throws TypeError */
export const bytesFromBase64 = (text: string): Uint8Array =>
  bytesFromLatin1(encodingGlobals.atob(text.replaceAll('-', '+').replaceAll('_', '/')));

/** A value that may be anything, for an error message. */
export function shown(value: unknown): string {
  if (typeof value === 'string')
    return JSON.stringify(value.length > 100 ? `${value.slice(0, 100)}…` : value);
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'function') return 'a function';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
