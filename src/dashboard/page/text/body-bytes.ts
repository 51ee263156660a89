import type { ReportedBody } from '../../../model/call.js';

export function bodyBytes({ body = '', bodyBase64 }: ReportedBody): Uint8Array<ArrayBuffer> {
  return bodyBase64 === undefined ? new TextEncoder().encode(body) : latin1Bytes(atob(bodyBase64));
}

/** One byte a character, which is how the server reads headers. */
export function latin1Bytes(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}
