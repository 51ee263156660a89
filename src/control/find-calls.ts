import { setImmediate } from 'node:timers/promises';
import type { Engine } from '../engine/engine.js';
import type { JournalEntry, JournalView } from '../engine/stores/journal-store.js';
import { compileGlob } from '../match/value/glob.js';
import { decodeText } from '../model/charset.js';
import { parseMediaType } from '../model/media-type.js';
import { findHeader } from '../model/multi-map.js';
import { percentDecode, rawPathOf } from '../model/url-parts.js';
import type { CallFilter } from './api-types.js';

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
  const tests = testsOf(filter);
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

function testsOf({ method, path, status, search }: CallFilter): Test[] {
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
  if (search) tests.push((entry) => mentions(entry, search.toLowerCase()));
  return tests;
}

function mentions({ request, reply, mock, notes }: JournalEntry, sought: string): boolean {
  const holds = (text: string | null | undefined): boolean => text?.toLowerCase().includes(sought) ?? false;
  const messageHolds = (headers: readonly string[], body: Buffer): boolean =>
    headers.some(holds) ||
    holds(decodeText(body, parseMediaType(findHeader(headers, 'content-type')).parameters.get('charset')));
  return (
    [request.url, percentDecode(request.url), mock, notes?.operation].some(holds) ||
    messageHolds(request.rawHeaders, request.body) ||
    messageHolds(reply.headers, reply.body)
  );
}
