import { pacer } from '../base/pacer.js';
import type { Engine } from '../engine/engine.js';
import type { JournalEntry, JournalView } from '../engine/stores/journal-store.js';
import { compileGlob } from '../match/value/glob.js';
import { percentDecode, rawPathOf } from '../http/url-parts.js';
import type { CallFilter } from './api-types.js';
import { compileSearch } from './search-call.js';
import { showCall } from './show-call.js';
import { withRenames } from './with-renames.js';

type Test = (entry: JournalEntry) => boolean;

/** The journal counts by mock, port and outcome. Any other filter can only look at the calls that it still holds. */
export async function findCalls(
  engine: Engine,
  filter: CallFilter,
): Promise<JournalView & { exact: boolean }> {
  const { mock, port, matched } = filter;
  const mockId = mock === undefined ? undefined : engine.mocks.find(mock)?.id;
  const { total, dropped, entries: held } = await engine.journal.read({ mockId, port, matched });
  const tests = testsOf(filter);
  // The calls of a removed mock are known only by its name.
  if (mock !== undefined && mockId === undefined) tests.unshift((entry) => entry.mock === mock);
  const holds = filter.search?.trim() ? compileSearch(filter.search) : undefined;
  if (tests.length === 0 && !holds) return { total, dropped, entries: held, exact: true };

  const entries: JournalEntry[] = [];
  const [pause, show] = [pacer(), withRenames(engine.mocks, showCall)];
  for (const entry of held) {
    if (tests.every((test) => test(entry)) && (!holds || (await holds(show(entry), pause))))
      entries.push(entry);
    await pause();
  }
  return { total: entries.length, dropped, exact: dropped === 0, entries };
}

function testsOf({ method, path, status }: CallFilter): Test[] {
  const tests: Test[] = [];
  if (method) tests.push(({ request }) => request.method === method.toUpperCase());
  if (path) {
    const fits = compileGlob(path);
    tests.push(({ request }) => fits(percentDecode(rawPathOf(request.url))));
  }
  if (status !== undefined) {
    tests.push(({ reply }) =>
      [String(reply.status), `${Math.floor(reply.status / 100)}xx`].includes(String(status)),
    );
  }
  return tests;
}
