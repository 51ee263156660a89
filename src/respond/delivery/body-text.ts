export const SMALL_BODY_BYTES = 2048;

/** A small body as Latin-1 text, which is faster to write joined to its head. A larger one stays as it is. */
export const textIfSmall = (body: Buffer): string | Buffer =>
  body.length <= SMALL_BODY_BYTES ? body.toString('latin1') : body;
