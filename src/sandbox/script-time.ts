import type { Limits } from '../base/limits.js';

/** Parsing a large body is not the script's fault, so the time limit grows by a second per megabyte. */
export const scriptTimeFor = (limits: Limits, bodyBytes: number): number =>
  limits.scriptMs + Math.floor(bodyBytes / 1000);
