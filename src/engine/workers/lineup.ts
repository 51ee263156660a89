import type { SchemaCheck } from '../../match/schema-check.js';
import type { ScriptId } from '../../model/compile-context.js';
import { isSameList } from '../../model/is-same-list.js';
import { NO_PARAMS, type PathParams } from '../../model/request.js';
import type { ScriptCall } from '../../sandbox/script-call.js';
import { ScriptList } from '../../sandbox/script-list.js';
import type { Question } from './jobs.js';
import type { WorkerMock } from './worker-mocks.js';

/** As mocks are used up, a long queue gives as many lineups as it has mocks. */
const MOST_PLACES = 20_000;

/** The mocks of a job, in order of precedence. Calls to one path bring the same ones again and again. */
export class Lineup {
  readonly indexes: readonly number[];
  /** Each mock has a predicate and no other condition. */
  readonly onlyPredicates: boolean;
  /** Where all have the same `schema` and no other guard: its check, and the mocks as a valid request meets them. */
  readonly whenValid?: { readonly check: SchemaCheck; readonly lineup: Lineup };
  readonly #ids: readonly number[];
  /** Each mock's answer needs its response script, and neither another script nor a matcher's captures. */
  readonly #onlyResponses: boolean;
  readonly #takesTurns: boolean;
  #thenAnswer?: ScriptList;
  #response?: ScriptList;

  constructor(readonly mocks: readonly WorkerMock[]) {
    this.#ids = mocks.map(({ id }) => id);
    this.indexes = mocks.map((_, index) => index);
    this.onlyPredicates = mocks.every(
      ({ logic }) => logic.predicate !== undefined && logic.matchers.length === 0,
    );
    this.#onlyResponses = mocks.every(
      ({ logic }) =>
        logic.answerer.soleScript !== undefined && !logic.matchers.some(({ captures }) => captures),
    );
    this.#takesTurns = mocks.some(({ takesTurns }) => takesTurns);
    this.whenValid = whenValid(mocks);
  }

  has(ids: readonly number[]): boolean {
    return isSameList(ids, this.#ids);
  }

  /** For `onlyPredicates` and a path without parameters, where the first match is to be answered. */
  get predicatesThenAnswer(): ScriptList {
    return (this.#thenAnswer ??= this.predicatesOf(this.indexes, () => NO_PARAMS, true));
  }

  /** The scripts that settle the question in one crossing, if there are such. For a path without parameters. */
  seriesFor(question: Question): ScriptList | undefined {
    if (!this.#onlyResponses) return undefined;
    if (question.kind === 'match')
      return question.thenAnswer && this.onlyPredicates && !this.#takesTurns
        ? this.predicatesThenAnswer
        : undefined;
    if (question.answerer !== 'answerer') return undefined;
    const mock = this.mocks[0] as WorkerMock;
    const script = mock.logic.answerer.soleScript as ScriptId;
    return (this.#response ??= new ScriptList('response', [{ mock, script, params: NO_PARAMS }]));
  }

  predicatesOf(
    indexes: readonly number[],
    paramsOf: (index: number) => PathParams,
    thenAnswer: boolean,
  ): ScriptList {
    const calls: ScriptCall[] = [];
    for (const index of indexes) {
      const mock = this.mocks[index] as WorkerMock;
      const { predicate: script, answerer } = mock.logic;
      if (script === undefined) continue;
      const next = thenAnswer && this.onlyPredicates ? answerer.soleScript : undefined;
      calls.push({ mock, script, params: paramsOf(index), decisive: !mock.takesTurns, next });
    }
    return new ScriptList('predicates', calls);
  }
}

function whenValid(mocks: readonly WorkerMock[]): Lineup['whenValid'] {
  const check = mocks[0]?.logic.answerer.whenValid?.check;
  if (!check) return undefined;
  const unguarded: WorkerMock[] = [];
  for (const mock of mocks) {
    const own = mock.logic.answerer.whenValid;
    if (!own || own.check.identity !== check.identity) return undefined;
    unguarded.push({ ...mock, logic: { ...mock.logic, answerer: own.answerer } });
  }
  return { check, lineup: new Lineup(unguarded) };
}

/** The latest lineup that began with each mock. */
export class RecentLineups {
  readonly #byFirst = new Map<number | undefined, Lineup>();
  #places = 0;

  find(ids: readonly number[]): Lineup | undefined {
    const lineup = this.#byFirst.get(ids[0]);
    return lineup?.has(ids) ? lineup : undefined;
  }

  keep(lineup: Lineup): Lineup {
    if (this.#places > MOST_PLACES) this.clear();
    this.#places += lineup.mocks.length;
    this.#byFirst.set(lineup.mocks[0]?.id, lineup);
    return lineup;
  }

  clear(): void {
    this.#byFirst.clear();
    this.#places = 0;
  }
}
