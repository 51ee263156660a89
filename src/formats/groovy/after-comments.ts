/** The text from its first character that is neither white space nor part of a comment. */
export function afterComments(text: string): string {
  const skipped = /\s+|\/\/.*|\/\*[^]*?\*\//y;
  let start = 0;
  while (skipped.test(text)) start = skipped.lastIndex;
  return text.slice(start);
}
