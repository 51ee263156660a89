import type { Engine, RoutedCall } from '../engine.js';
import { belongsToSpace } from '../mock.js';
import type { Candidate, Choice } from '../mock-steps.js';

/**
 * Picks the match whose turn it is, takes one of its uses and moves its scenario, all in one atomic step. Since
 * that comes after matching, uses stay exact however long predicates take, and no call waits for another.
 */
export async function takeUse(
  engine: Engine,
  call: RoutedCall,
  matches: readonly Candidate[],
): Promise<Choice | undefined> {
  const first = matches[0]?.mock;
  const isOwn = first !== undefined && belongsToSpace(first);
  // A space's own mocks go before the server's, whatever their priority.
  const sharedFrom = isOwn ? matches.findIndex(({ mock }) => !belongsToSpace(mock)) : -1;
  if (sharedFrom > 0) {
    const own = await takeUse(engine, call, matches.slice(0, sharedFrom));
    return own ?? takeUse(engine, call, matches.slice(sharedFrom));
  }
  const turn = first?.takesTurns
    ? await call.scope.turns.claim(
        matches.map(({ mock }) => mock),
        engine.mocks.lastOrder,
      )
    : { winner: 0, use: 0 };
  const winner = turn && matches[turn.winner];
  return winner && { mock: winner.mock, params: winner.params, use: turn.use, answerer: 'answerer' };
}
