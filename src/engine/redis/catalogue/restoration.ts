import type { Catalogue, CatalogueChange, SharedMock } from './catalogue.js';

/**
 * Redis can come back empty or from an old snapshot, and an out-of-date replica can write to it first.
 * This restores the changes that only `mine` has, and keeps those that only `stored` has.
 */
export function restoration(mine: Catalogue, stored: Catalogue): CatalogueChange {
  const remove = [...stored.mocks.values()]
    .filter(({ name, stamp }) => !mine.mocks.has(name) && mine.hasSeen(stamp))
    .map(({ name }) => name);
  const lost = [...mine.mocks.values()].filter((mock) => {
    const rival = stored.mocks.get(mock.name);
    return !stored.hasSeen(mock.stamp) && (!rival || mine.hasSeen(rival.stamp) || winsOver(mock, rival));
  });

  const leaving = new Set([...remove, ...lost.map(({ name }) => name)]);
  const staying = [...stored.mocks.values()].filter(({ name }) => !leaving.has(name));
  const [ids, orders] = [new Set(staying.map(({ id }) => id)), new Set(staying.map(({ order }) => order))];
  let lastOrder = Math.max(mine.lastOrder, stored.lastOrder);
  const put = lost
    .sort((a, b) => a.order - b.order)
    .map((mock) =>
      ids.has(mock.id) || orders.has(mock.order) ? { ...mock, id: ++lastOrder, order: lastOrder } : mock,
    );

  const fileRecords =
    stored.fileRecords === undefined || mine.includes(stored) ? mine.fileRecords : undefined;
  return { put, remove, lastOrder, fileRecords, seen: Object.fromEntries(mine.seen) };
}

/** A replica that started on the empty Redis loaded its files, which must not undo edits made over the API. */
function winsOver(mock: SharedMock, rival: SharedMock): boolean {
  return (mock.file === undefined && rival.file !== undefined) || mock.addedAt > rival.addedAt;
}
