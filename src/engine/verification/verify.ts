import { Refusal } from '../../base/errors.js';
import { mapPaced } from '../../base/pacer.js';
import type { Engine } from '../engine.js';
import { CallJudge } from './call-judge.js';
import { JournalWatch } from './journal-watch.js';
import { type Expected, readVerification } from './read-verification.js';
import { decideCount, decideSequence } from './decide.js';
import { type Findings, type Gain, Survey } from './survey.js';
import type { Verdict } from './verification.js';
import { closestCalls, writeVerdict } from './write-verdict.js';

export interface VerifyOptions {
  /** Files that the request names must lie in this folder. */
  root: string;
  /** Ends the wait, and makes `verify` throw the signal's reason. */
  signal?: AbortSignal;
}

/**
 * Checks a `Verification` against the journal.
 * @throws Refusal: `invalid` for a bad request, `not-found` for a mock that does not exist.
 */
export async function verify(engine: Engine, request: unknown, options: VerifyOptions): Promise<Verdict> {
  const expected = readVerification(request, options.root);
  const compiled = await Promise.allSettled(
    expected.filters.map((filter, at) =>
      CallJudge.compile(engine, filter, options.root, expected.bounds ? '' : `sequence[${at}].`),
    ),
  );
  const judges = compiled.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : []));
  try {
    throwIfAny(
      compiled.flatMap((result): unknown[] => (result.status === 'rejected' ? [result.reason] : [])),
    );
    return await awaitVerdict(engine, expected, judges, options.signal);
  } finally {
    for (const judge of judges) judge.dispose();
  }
}

function throwIfAny(faults: readonly unknown[]): void {
  const refusals = faults.filter((fault) => fault instanceof Refusal);
  if (refusals.length < faults.length) throw faults.find((fault) => !(fault instanceof Refusal));
  if (refusals[0])
    throw new Refusal(
      refusals[0].kind,
      refusals.flatMap(({ problems }) => problems),
    );
}

async function awaitVerdict(
  { journal }: Engine,
  { bounds, timeoutMs }: Expected,
  judges: readonly CallJudge[],
  signal: AbortSignal | undefined,
): Promise<Verdict> {
  const deadline = performance.now() + timeoutMs;
  const surveys = judges.map((judge) => new Survey(journal, judge));
  // It starts before the first reading, so that no call can slip in between.
  const watch = new JournalWatch(journal, judges);
  try {
    for (;;) {
      signal?.throwIfAborted();
      const isLast = performance.now() >= deadline;
      const findings = await mapPaced(surveys, (survey) => survey.take(signal));
      const decision = bounds ? decideCount(findings[0] as Findings, bounds) : decideSequence(findings);
      if (decision.final || isLast) {
        const closest = decision.lacking ? await closestCalls(journal, decision.lacking) : [];
        return writeVerdict(decision, findings, closest, decision.final ? 0 : timeoutMs);
      }
      // The whole journal is read again only when that can give another answer.
      let gains: Gain[];
      do {
        await watch.wait(Math.max(0, deadline - performance.now()), signal);
        gains = await mapPaced(surveys, (survey) => survey.catchUp(signal));
      } while (performance.now() < deadline && !decision.mayChangeBy(gains));
    }
  } finally {
    watch.close();
  }
}
