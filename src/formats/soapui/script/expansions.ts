/**
 * Replaces each outermost `${…}` with what `resolve` gives for the text between its braces. As in SoapUI, the
 * first `}` closes the last `${`, and `$${` stands for `${`.
 */
export function replaceExpansions(text: string, resolve: (inside: string) => string): string {
  let result = '';
  let done = 0;
  let start = 0;
  let depth = 0;
  for (const { 0: mark, index } of text.matchAll(/\$?\$\{|\}/g)) {
    if (mark === '$${' && depth === 0) {
      result += text.slice(done, index);
      done = index + 1;
    } else if (mark !== '}') {
      if (depth++ === 0) start = index;
    } else if (depth > 0 && --depth === 0) {
      result += text.slice(done, start) + resolve(text.slice(start + 2, index));
      done = index + 1;
    }
  }
  return result + text.slice(done);
}

/** What stands between the braces of each expansion, nested ones included. */
export function expansionsIn(text: string): string[] {
  const found: string[] = [];
  const note = (inside: string): string => (found.push(inside), '');
  replaceExpansions(text, note);
  // The loop also reaches those that it adds.
  for (const inside of found) if (found.length < MOST_LISTED) replaceExpansions(inside, note);
  return found;
}

const MOST_LISTED = 1000;
