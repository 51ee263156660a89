/** Text holds one byte in each character. */
export type Piece = string | Buffer;

export function lengthOf(pieces: readonly Piece[]): number {
  let length = 0;
  for (const piece of pieces) length += typeof piece === 'string' ? piece.length : piece.byteLength;
  return length;
}

/** For pieces as short as a header's, a loop is several times faster than joining and encoding them. */
export function joinBytes(pieces: readonly Piece[]): Buffer {
  const bytes = Buffer.allocUnsafe(lengthOf(pieces));
  let end = 0;
  for (const piece of pieces) {
    if (typeof piece === 'string')
      for (let at = 0; at < piece.length; at++) bytes[end++] = piece.charCodeAt(at);
    else {
      bytes.set(piece, end);
      end += piece.length;
    }
  }
  return bytes;
}
