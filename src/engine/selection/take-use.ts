import type { Engine, RoutedCall } from '../engine.js';
import type { Candidate, Choice } from '../mock-steps.js';

/**
 * Picks the match whose turn it is, takes one of its uses and moves its scenario, all in one atomic step. Since
 * that comes after matching, uses stay exact however long predicates take, and no call waits for another.
 */
export async function takeUse(
  engine: Engine,
  { scope }: RoutedCall,
  matches: readonly Candidate[],
): Promise<Choice | undefined> {
  const turn = matches[0]?.mock.takesTurns
    ? await scope.turns.claim(
        matches.map(({ mock }) => mock),
        engine.mocks.lastOrder,
      )
    : { winner: 0, use: 0 };
  const winner = turn && matches[turn.winner];
  return winner && { mock: winner.mock, params: winner.params, use: turn.use, answerer: 'answerer' };
}
