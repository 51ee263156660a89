import { Refusal } from '../../../base/errors.js';
import type { Link } from '../link.js';
import type { Argument } from '../script.js';
import { Catalogue, type CatalogueChange, type SharedMock, type Stamp } from './catalogue.js';
import { CATALOGUE_KEYS, COMMIT, PULL } from './catalogue-scripts.js';
import { restoration } from './restoration.js';

/** Positions in the Lua scripts' KEYS. */
const [MOCKS, SEEN, FILES] = [2, 4, 5];
/** Cannot clash with a mock's field, which is its name in quotes. */
const FILE_RECORDS = 'fileRecords';
const MOST_ATTEMPTS = 20;

type Pulled = [head: string, lastOrder: number, isWhole: 0 | 1, fields: string[], seen: string[]] | null;

/** This replica's copy of the catalogue in Redis. Call one method at a time. */
export class StoredCatalogue {
  copy = new Catalogue();
  #changes = 0;

  constructor(private readonly link: Link) {}

  newStamp(): Stamp {
    return `${this.link.id}:${++this.#changes}`;
  }

  /** Brings the copy up to date, first restoring what Redis has lost. Gives the names that may have changed. */
  async pull(): Promise<{ names: string[]; isWhole: boolean }> {
    const mine = this.copy;
    for (let attempt = 1; attempt <= MOST_ATTEMPTS; attempt++) {
      const pulled = await this.link.evaluate<Pulled>(PULL, CATALOGUE_KEYS, [mine.head]);
      if (!pulled) return { names: [], isWhole: false };
      const [head, lastOrder, isWhole, fields, seen] = pulled;
      const change = decodeChange(lastOrder, fields, seen);
      const files = await this.#fetch(mine.filesLacking(change));
      // A later change deleted a file, so read again. If it is still missing, compiling its mocks reports that.
      if (!files.isComplete && attempt < MOST_ATTEMPTS) continue;
      if (!isWhole) {
        mine.apply(head, change, files.found);
        return { names: [...change.remove, ...change.put.map(({ name }) => name)], isWhole: false };
      }
      const stored = new Catalogue();
      stored.apply(head, change, new Map([...mine.files, ...files.found]));
      if (!stored.includes(mine) && !(await this.#restore(mine, stored))) continue;
      this.copy = stored;
      return { names: [...new Set([...mine.mocks.keys(), ...stored.mocks.keys()])], isWhole: true };
    }
    throw new Refusal(
      'unavailable',
      'the mocks in Redis keep changing while they are being restored; try again',
    );
  }

  /** Gives false, having changed nothing, if `base` is no longer what Redis holds. */
  async commit(
    stamp: Stamp,
    given: CatalogueChange,
    files: ReadonlyMap<string, Buffer>,
    base = this.copy,
  ): Promise<boolean> {
    const change = { ...given, seen: { ...given.seen, [this.link.id]: this.#changes } };
    const texts = new Map<string, string | undefined>([
      ...change.remove.map((name) => [JSON.stringify(name), undefined] as const),
      ...change.put.map((mock) => [JSON.stringify(mock.name), JSON.stringify(mock)] as const),
    ]);
    if (change.fileRecords !== undefined) texts.set(FILE_RECORDS, change.fileRecords);
    const values: Argument[] = [
      stamp,
      change.lastOrder,
      JSON.stringify({ previous: base.head, fields: [...texts.keys()], seen: change.seen }),
    ];
    const write = (key: number, field: string, value: Argument | undefined): number =>
      values.push(value === undefined ? 'delete' : 'set', key, field, value ?? '');
    for (const [field, text] of texts) write(MOCKS, field, text);
    for (const [replica, count] of Object.entries(change.seen))
      write(SEEN, replica, Math.max(count, base.seen.get(replica) ?? 0));
    for (const digest of base.filesFreed(change)) write(FILES, digest, undefined);
    for (const digest of base.filesLacking(change)) write(FILES, digest, files.get(digest));
    if ((await this.link.evaluate(COMMIT, CATALOGUE_KEYS, values)) === 0) return false;
    base.apply(stamp, change, files);
    return true;
  }

  async #restore(mine: Catalogue, stored: Catalogue): Promise<boolean> {
    const change = restoration(mine, stored);
    const isRestored = await this.commit(this.newStamp(), change, mine.files, stored);
    if (isRestored)
      this.link.log.warn(
        `Redis had lost data, so ${change.put.length} mocks were restored from this replica; ` +
          'uses, scenarios, state and calls go on from what Redis still holds',
      );
    return isRestored;
  }

  async #fetch(digests: readonly string[]): Promise<{ found: Map<string, Buffer>; isComplete: boolean }> {
    const key = this.link.key('mocks:files');
    const contents = await this.link.run((redis) =>
      Promise.all(digests.map((digest) => redis.hgetBuffer(key, digest))),
    );
    const found = new Map(
      contents.flatMap((bytes, at) => (bytes ? [[digests[at] ?? '', bytes] as const] : [])),
    );
    return { found, isComplete: found.size === digests.length };
  }
}

/** Both lists are names and values in turn. */
function decodeChange(
  lastOrder: number,
  fields: readonly string[],
  seen: readonly string[],
): CatalogueChange {
  const change: CatalogueChange = { put: [], remove: [], lastOrder, seen: {} };
  for (let at = 0; at < seen.length; at += 2) change.seen[seen[at] ?? ''] = Number(seen[at + 1]);
  for (let at = 0; at < fields.length; at += 2) {
    const [field = '', text = ''] = fields.slice(at, at + 2);
    try {
      if (field === FILE_RECORDS) change.fileRecords = text;
      else if (text === '') change.remove.push(JSON.parse(field) as string);
      else change.put.push(JSON.parse(text) as SharedMock);
    } catch {
      throw new Refusal(
        'unavailable',
        `the mock ${field} in Redis is damaged; delete the keys of this --redis-prefix, or choose another`,
      );
    }
  }
  return change;
}
