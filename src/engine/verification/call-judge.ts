import { Refusal } from '../../model/errors.js';
import type { Mismatch } from '../../model/mismatch.js';
import { MockRequest } from '../../model/request.js';
import { Draft } from '../draft.js';
import type { Engine } from '../engine.js';
import type { JournalEntry, JournalScope } from '../stores/journal-store.js';
import type { CallFilter } from './verification.js';

const DRAFT_NAME = 'verification';

export interface Judgement {
  readonly kind: 'match' | 'mismatch' | 'truncated' | 'broken';
  readonly mismatches: Mismatch[];
  /** What the predicate threw, or how the check broke down. */
  readonly error?: string;
}

const MATCH: Judgement = { kind: 'match', mismatches: [] };

/** Says of one journalled call whether it passes a filter. */
export class CallJudge {
  private constructor(
    readonly filter: CallFilter,
    readonly scope: JournalScope,
    private readonly draft: Draft | undefined,
  ) {}

  /** Call `dispose` afterwards. `at` goes before the name of each faulty field. @throws Refusal */
  static async compile(engine: Engine, filter: CallFilter, root: string, at: string): Promise<CallJudge> {
    const { mock, port, ...conditions } = filter;
    const scope = { port, mockId: mock === undefined ? undefined : engine.mocks.get(mock).id };
    if (Object.keys(conditions).length === 0) return new CallJudge(filter, scope, undefined);
    try {
      const definition = { name: DRAFT_NAME, ...conditions };
      return new CallJudge(filter, scope, await Draft.compile(engine, { definition, baseDir: root, root }));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const problems = error.problems.map(({ field, message }) => ({ field: field && at + field, message }));
      throw new Refusal(error.kind, problems);
    }
  }

  /** Every call in the scope passes, so its total is the answer, whatever the journal has dropped. */
  get onlyCounts(): boolean {
    return this.draft === undefined;
  }

  async judge(entry: JournalEntry): Promise<Judgement> {
    if (!this.draft) return MATCH;
    const { mismatches, notes, broken } = await this.draft.match(new MockRequest(entry.request));
    const { predicate, matchers } = this.draft.mock.logic;
    const readsBody = predicate !== undefined || matchers.some(({ needsBody }) => needsBody);
    if (entry.truncated?.request !== undefined && readsBody) {
      const certain = mismatches.filter(({ check }) =>
        /^(?:method|path)$|^(?:header|query|cookie) /.test(check),
      );
      return { kind: certain.length > 0 ? 'mismatch' : 'truncated', mismatches: certain };
    }
    const error = notes?.errors?.[0]?.replace(`mock "${DRAFT_NAME}": `, '');
    if (error === undefined) return mismatches.length > 0 ? { kind: 'mismatch', mismatches } : MATCH;
    // A predicate that throws does not match, as in a mock. One that was stopped has given no answer.
    return broken ? { kind: 'broken', mismatches: [], error } : { kind: 'mismatch', mismatches, error };
  }

  dispose(): void {
    this.draft?.dispose();
  }
}
