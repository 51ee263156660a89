import { TextSyntaxError } from '../base/errors.js';

export function syntaxErrorAt(text: string, offset: number, message: string): TextSyntaxError {
  let line = 1;
  let lineStart = 0;
  for (let end = text.indexOf('\n'); end >= 0 && end < offset; end = text.indexOf('\n', lineStart)) {
    line++;
    lineStart = end + 1;
  }
  return new TextSyntaxError(message, line, offset - lineStart + 1);
}

/** A name of any length, cut to fit a message. */
export function brief(name: string): string {
  return name.length > 80 ? `${name.slice(0, 80)}…` : name;
}
