/** Node's own decoder skips what it cannot read, and so would lose bytes silently. */
export function decodeBase64(text: string): Buffer {
  const digits = text.replace(/\s+/g, '').replace(/={1,2}$/, '');
  if (/[^\w+/-]/.test(digits) || digits.length % 4 === 1) {
    throw new Error('is not base64; encode the bytes first, as the base64 command does');
  }
  return Buffer.from(digits, 'base64');
}
