import fc from 'fast-check';
import { expect, it } from 'vitest';
import { firstUnpaired } from '../../src/match/value/pair-up.js';

const pairsByTryingAll = ([row, ...rows], taken = []) =>
  !row || row.some((fits, at) => fits && !taken.includes(at) && pairsByTryingAll(rows, [...taken, at]));

it('finds a pairing exactly when trying every order does', () => {
  const tables = fc
    .nat(6)
    .chain((width) =>
      fc.array(fc.array(fc.boolean(), { minLength: width, maxLength: width }), { maxLength: 6 }),
    );
  fc.assert(
    fc.property(tables, (table) => {
      const unpaired = firstUnpaired(
        table.length,
        table[0]?.length ?? 0,
        (row, column) => table[row][column],
      );
      expect(unpaired < 0).toBe(pairsByTryingAll(table));
    }),
    { numRuns: 3000 },
  );
});
