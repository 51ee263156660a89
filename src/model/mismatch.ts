/** One failed check: the stuff of near-miss reports, `require` reasons and verification failures. */
export interface Mismatch {
  /** What was checked: `method`, `header x-api-key`, `json $.user.name`, `predicate`, `uses`, `scenario cart`. */
  check: string;
  expected: string;
  actual: string;
}

export interface NearMiss {
  mock: string;
  mismatches: Mismatch[];
}

export function describeMismatch({ check, expected, actual }: Mismatch): string {
  return `${check}: expected ${expected}, got ${actual}`;
}
