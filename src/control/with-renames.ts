import type { Registry } from '../engine/registry/registry.js';
import type { JournalEntry } from '../engine/stores/journal-store.js';
import type { Call } from '../model/call.js';
import { readScriptError } from '../sandbox/script-error-place.js';

/** Widens `show` by today's names of the call's mocks. The result serves one request, since it keeps those names. */
export function withRenames<Shown>(
  mocks: Registry,
  show: (entry: JournalEntry) => Shown,
): (entry: JournalEntry) => Shown & Pick<Call, 'renamed'> {
  let names: Map<number, string> | undefined;
  const nameOf = (id: number): string | undefined =>
    (names ??= new Map(mocks.list().map((mock) => [mock.id, mock.definition.name]))).get(id);

  return (entry) => {
    const { mock, mockId, time, notes: { nearMisses = [], errors = [] } = {} } = entry;
    const named = [mock, ...[...nearMisses, ...errors.map(readScriptError)].map((note) => note?.mock)];
    const renamed = [...new Set(named)].flatMap((from) => {
      if (!from) return [];
      const id = from === mock ? mockId : mocks.formerNames.idOf(from, time);
      const to = id === undefined || mocks.find(from)?.id === id ? undefined : nameOf(id);
      return to === undefined ? [] : [{ from, to }];
    });
    return { ...show(entry), renamed: renamed.length > 0 ? renamed : undefined };
  };
}
