/** A value that JavaScript has no type for. Its methods are in a table under its `kind`. */
export abstract class JavaObject {
  abstract readonly kind: string;
  abstract toString(): string;

  /** A property that has no getter. Undefined when there is none. */
  property?(name: string): unknown;
  /** Sets a property that has no setter. */
  setProperty?(name: string, value: unknown): void;
  /** Takes each call that its table lacks, as a builder does. */
  methodMissing?(name: string, args: unknown[]): unknown;
  /** `+`, `-` or `<<`, with this on the left. Undefined when it takes no such operand. */
  operate?(symbol: string, right: unknown): unknown;
  /** The order beside another of its kind. */
  compareTo?(other: this): number;
  /** The value that `JsonOutput` writes in its place. */
  asJson?(): unknown;
}
