export const MOST_VIOLATIONS = 20;

export interface Violation {
  message: string;
  line?: number;
  path?: string;
}

const LONGEST_MESSAGE = 600;

/** One line for each violation, bounded in number and length, since they quote the request. */
export function describeViolations(violations: readonly Violation[]): string[] {
  const lines = violations.slice(0, MOST_VIOLATIONS).map(({ line, path, message }) => {
    const place = [line && `line ${line}`, path].filter(Boolean).join(', ');
    return shortened(place ? `${place}: ${message.trim()}` : message).replace(/[\r\n]+/g, ' ');
  });
  if (violations.length > MOST_VIOLATIONS)
    lines.push(`and more; only the first ${MOST_VIOLATIONS} are shown`);
  return lines;
}

/** The reason comes after the quoted value, so the middle goes. */
function shortened(text: string): string {
  const half = LONGEST_MESSAGE / 2;
  return text.length > LONGEST_MESSAGE ? `${text.slice(0, half)} … ${text.slice(-half)}` : text;
}
