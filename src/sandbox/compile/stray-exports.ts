import { distance } from 'fastest-levenshtein';
import { listOf } from '../../base/list-of.js';

const lettersOf = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

/** Warnings for the exports of a `handlers` module that were likely meant to answer an operation, and do not. */
export function strayExports(
  file: string,
  { names, isOpen }: { names: ReadonlySet<string>; isOpen: boolean },
  operations: readonly string[],
): string[] {
  const unanswered = operations.filter((operation) => !names.has(operation));
  const warnings = [...names]
    .filter((name) => name !== 'default' && !operations.includes(name))
    .flatMap((name) => {
      const meant = slipFor(name, unanswered);
      return meant ? `${file} exports "${name}", which answers no operation; did you mean "${meant}"?` : [];
    });
  if (warnings.length > 0 || isOpen || unanswered.length < operations.length) return warnings;
  return [`no export of ${file} is named after an operation; the operations are ${listOf(operations)}`];
}

/** Stricter than `nearestWord`, since a module may export helpers too, such as `accounts` beside `ListAccounts`. */
function slipFor(name: string, operations: readonly string[]): string | undefined {
  const typed = lettersOf(name);
  const apart = operations.map((operation) => distance(typed, lettersOf(operation)));
  const least = Math.min(...apart);
  return least <= Math.min(2, typed.length / 4) ? operations[apart.indexOf(least)] : undefined;
}
