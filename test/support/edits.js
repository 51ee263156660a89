/** The text after each `[place, characters to cut, text to put]` in turn. */
export const withEdits = (text, edits) =>
  edits.reduce((all, [at, cut, put]) => all.slice(0, at) + put + all.slice(at + cut), text);
