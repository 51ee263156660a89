import { Refusal } from '../../base/errors.js';
import type { Mismatch } from '../../model/mismatch.js';
import { MockRequest } from '../../http/request.js';
import { rawPathOf } from '../../http/url-parts.js';
import { show } from '../../match/value/show.js';
import { Draft } from '../draft.js';
import type { Engine } from '../engine.js';
import { withOperation } from '../journal/with-operation.js';
import { type Mock, takesMethod } from '../mock.js';
import { checkedMethod } from '../registry/mock-compiler.js';
import { fitsPattern, parsePathPattern, splitPath } from '../routing/path-pattern.js';
import type { JournalEntry, JournalScope } from '../stores/journal-store.js';
import type { CallFilter } from './verification.js';

const DRAFT_NAME = 'verification';
/** A verdict must not miss an operation behind a long header, though a list of calls may. */
const LONGEST_SOAP_HEADER = 1024 * 1024;

export interface Judgement {
  readonly kind: 'match' | 'mismatch' | 'truncated' | 'broken';
  readonly mismatches: Mismatch[];
  /** What the predicate threw, or how the check broke down. */
  readonly error?: string;
}

const MATCH: Judgement = { kind: 'match', mismatches: [] };

type Route = Pick<Mock, 'methods' | 'pattern'>;

/** Says of one journalled call whether it passes a filter. */
export class CallJudge {
  #explaining?: Promise<Draft[]>;

  private constructor(
    readonly filter: CallFilter,
    readonly scope: JournalScope,
    /** The method and path that a call must have. Absent where the filter says nothing of the request. */
    private readonly route?: Route,
    /** The first whose path fits a call judges it, or else the last. */
    private readonly drafts: readonly Draft[] = [],
    /** Set where `route` is the whole filter, so that drafts are needed only to say how a call differs. */
    private readonly compileLater?: () => Promise<Draft[]>,
  ) {}

  /** Call `dispose` afterwards. `at` goes before the name of each faulty field. @throws Refusal */
  static async compile(engine: Engine, filter: CallFilter, root: string, at: string): Promise<CallJudge> {
    const { mock: name, port, matched, operation: _operation, after: _after, vars, ...conditions } = filter;
    const mock = name === undefined ? undefined : engine.mocks.get(name);
    const scope = { port, matched, mockId: mock?.id };
    if (Object.keys(conditions).length === 0) return new CallJudge(filter, scope);
    const { path = '', mount } = mock?.definition ?? {};
    // The mock's own path gives its calls their `params`; it must not rule out calls to a path it had before.
    const routes = conditions.path === undefined && /[:*]/.test(path) ? [{ path, mount }, {}] : [{}];
    const compile = (): Promise<Draft[]> => {
      const definitions = routes.map((route) => ({ name: DRAFT_NAME, ...route, ...conditions, vars }));
      return compileDrafts(engine, definitions, root, at);
    };
    const route = onlyRoute(conditions);
    if (route) return new CallJudge(filter, scope, route, [], compile);
    const drafts = await compile();
    return new CallJudge(filter, scope, drafts.at(-1)?.mock, drafts);
  }

  /** Every call in the scope passes, so its total is the answer, whatever the journal has dropped. */
  get onlyCounts(): boolean {
    return !this.route && this.filter.operation === undefined && this.filter.after === undefined;
  }

  /** A look at method and path alone, cheap enough to take at every call. */
  mayMatch({ request: { method, url } }: JournalEntry): boolean {
    const { route } = this;
    return !route || (takesMethod(route, method) && fitsPattern(route.pattern, splitPath(rawPathOf(url))));
  }

  async judge(entry: JournalEntry): Promise<Judgement> {
    const { operation } = this.filter;
    if (operation === undefined) return this.#judgeRequest(entry);
    const called = withOperation(entry, LONGEST_SOAP_HEADER).notes?.operation;
    if (called === operation) return this.#judgeRequest(entry);
    if (called === undefined && entry.truncated?.request !== undefined && this.mayMatch(entry))
      return { kind: 'truncated', mismatches: [] };
    const actual = called === undefined ? 'none' : show(called);
    return { kind: 'mismatch', mismatches: [{ check: 'operation', expected: show(operation), actual }] };
  }

  async #judgeRequest(entry: JournalEntry): Promise<Judgement> {
    if (this.compileLater && this.mayMatch(entry)) return MATCH;
    // These run no script and read no file, so there is nothing of them to dispose of.
    const drafts = this.compileLater ? await (this.#explaining ??= this.compileLater()) : this.drafts;
    const request = new MockRequest(entry.request);
    const path = splitPath(request.rawPath);
    const draft = drafts.find(({ mock }) => fitsPattern(mock.pattern, path)) ?? drafts.at(-1);
    if (!draft) return MATCH;
    const { mismatches, notes, broken } = await draft.match(request);
    const { predicate, matchers } = draft.mock.logic;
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
    for (const draft of this.drafts) draft.dispose();
  }
}

/** Undefined where there are other conditions, or a fault, which compiling a draft then reports. */
function onlyRoute({ method, path, ...others }: CallFilter): Route | undefined {
  if (!path?.startsWith('/') || Object.keys(others).length > 0) return undefined;
  try {
    const methods = method === undefined ? undefined : [method].flat().map(checkedMethod);
    return { methods, pattern: parsePathPattern(path) };
  } catch {
    return undefined;
  }
}

async function compileDrafts(
  engine: Engine,
  definitions: object[],
  root: string,
  at: string,
): Promise<Draft[]> {
  const drafts: Draft[] = [];
  try {
    for (const definition of definitions)
      drafts.push(await Draft.compile(engine, { definition, baseDir: root, root }));
    return drafts;
  } catch (error) {
    for (const draft of drafts) draft.dispose();
    if (!(error instanceof Refusal)) throw error;
    const problems = error.problems.map(({ field, message }) => ({ field: field && at + field, message }));
    throw new Refusal(error.kind, problems);
  }
}
