/** Start-up is over by then. A changed flag makes V8 discard the compiled code of modules that Node loads later. */
const AFTER_MS = 1000;

/**
 * Journal entries live just long enough to grow old, and V8 would let them pile up to four times the live heap.
 * Only the command does this, since the library's heap is its user's.
 */
export function limitHeapGrowth(): void {
  const limit = (): void =>
    process.getBuiltinModule('node:v8').setFlagsFromString('--heap-growing-percent=50');
  setTimeout(limit, AFTER_MS).unref();
}
