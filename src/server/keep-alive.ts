/** Longer than clients keep an idle connection, so that they never reuse one just as we close it. */
export const KEEP_ALIVE_MS = 65_000;
