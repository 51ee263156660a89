import { setImmediate } from 'node:timers/promises';
import type { Engine } from '../engine/engine.js';
import type { JournalEntry, JournalView } from '../engine/stores/journal-store.js';
import { compileGlob } from '../match/value/glob.js';
import { percentDecode, rawPathOf } from '../http/url-parts.js';
import type { CallFilter } from './api-types.js';
import { compileSearch } from './search-call.js';
import { showCall } from './show-call.js';
import { withRenames } from './with-renames.js';

type Test = (entry: JournalEntry) => boolean;

/** How long a search may run before the mocks get a turn. */
const SLICE_MS = 5;

/** The journal counts by mock, port and outcome. Any other filter can only look at the calls that it still holds. */
export async function findCalls(
  engine: Engine,
  filter: CallFilter,
): Promise<JournalView & { exact: boolean }> {
  const { mock, port, matched } = filter;
  const mockId = mock === undefined ? undefined : engine.mocks.find(mock)?.id;
  const view = await engine.journal.read({ mockId, port, matched });
  const tests = testsOf(engine, filter);
  // The calls of a removed mock are known only by its name.
  if (mock !== undefined && mockId === undefined) tests.unshift((entry) => entry.mock === mock);
  if (tests.length === 0) return { ...view, exact: true };

  const entries: JournalEntry[] = [];
  let sliceEnd = performance.now() + SLICE_MS;
  for (const entry of view.entries) {
    if (tests.every((test) => test(entry))) entries.push(entry);
    if (performance.now() < sliceEnd) continue;
    await setImmediate();
    sliceEnd = performance.now() + SLICE_MS;
  }
  return { total: entries.length, dropped: view.dropped, exact: view.dropped === 0, entries };
}

function testsOf({ mocks }: Engine, { method, path, status, search }: CallFilter): Test[] {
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
  if (search?.trim()) {
    const [holds, show] = [compileSearch(search), withRenames(mocks, showCall)];
    tests.push((entry) => holds(show(entry)));
  }
  return tests;
}
