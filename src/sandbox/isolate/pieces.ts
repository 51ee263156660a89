// Whole numbers and texts in one string, since isolated-vm copies each value that crosses twice, at a fixed cost.

/** Four Latin-1 characters for its lowest 32 bits. Digits would be several times slower to write. */
export const numberPiece = (value: number): string =>
  String.fromCharCode(value & 0xff, (value >> 8) & 0xff, (value >> 16) & 0xff, value >>> 24);

export const textPiece = (text: string): string => numberPiece(text.length) + text;

/** Reads pieces in the order in which they were joined. */
export class PieceReader {
  #at = 0;

  constructor(private readonly pieces: string) {}

  get hasMore(): boolean {
    return this.#at < this.pieces.length;
  }

  number(): number {
    const { pieces } = this;
    const at = (this.#at += 4) - 4;
    return (
      pieces.charCodeAt(at) |
      (pieces.charCodeAt(at + 1) << 8) |
      (pieces.charCodeAt(at + 2) << 16) |
      (pieces.charCodeAt(at + 3) << 24)
    );
  }

  text(): string {
    const length = this.number();
    return this.pieces.slice(this.#at, (this.#at += length));
  }
}
