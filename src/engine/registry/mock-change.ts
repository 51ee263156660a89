import type { MockInput } from '../../model/mock-input.js';

/** Applied as a whole or not at all. */
export interface MockChange {
  /** Removes every mock, or those of one port. */
  clear?: true | { port: number };
  /** Names that are not there are ignored. */
  remove?: readonly string[];
  /** A taken name is a conflict. */
  add?: readonly MockInput[];
  /**
   * Replaces the mock of the same name, or adds. A replaced mock keeps its place and its calls, and its uses
   * and time to live start again.
   */
  put?: readonly MockInput[];
  /** As `put`, but the mock must exist, and the definition may rename it. */
  edit?: { name: string; input: MockInput };
  /** The mocks that are new go before all others, the last of them first. */
  first?: boolean;
  /** Afterwards these mocks swap places among themselves, so that they stand in this order. */
  arrange?: readonly string[];
}
