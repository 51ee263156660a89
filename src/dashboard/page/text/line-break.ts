/** Without a limit, the margins of a deeply nested body would grow with the square of its size. */
const DEEPEST_MARGIN = 40;

export const lineBreak = (depth: number): string => `\n${'  '.repeat(Math.min(depth, DEEPEST_MARGIN))}`;
