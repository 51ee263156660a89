/** Data whose shape only the script's author knows. */
// oxlint-disable-next-line typescript/no-explicit-any -- `unknown` would force a cast into every one-line script
export type Untyped = any;
