import type { Problem } from '../../base/errors.js';

// YAML that is cut short is usually still YAML, so a dump promises a closing line. Both lines are comments,
// which lets people add and remove mocks anywhere, even below the closing line.
export const DUMP_OPENING = '# Mockwright dump. It is whole only if it has the line "# end of dump".';
export const DUMP_CLOSING = '# end of dump';

export function findTruncation(text: string): Problem | undefined {
  if (!text.includes(DUMP_OPENING)) return undefined;
  const lines = text
    .trimEnd()
    .split('\n')
    .map((line) => line.trimEnd());
  const opening = lines.lastIndexOf(DUMP_OPENING);
  if (opening === -1 || lines.includes(DUMP_CLOSING, opening)) return undefined;
  return {
    line: lines.length,
    message:
      `this dump is truncated: the line "${DUMP_CLOSING}" is missing; ` +
      'restore the file from a whole copy, or check the last mock and add that line',
  };
}
