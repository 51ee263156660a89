import type { Problem } from '../../../base/errors.js';
import type { MockOrigin } from '../../mock-origin.js';

/** Names one change: the replica that made it, and its count of changes. */
export type Stamp = `${string}:${number}`;

/** All that a replica needs to serve a mock just as the others do. */
export interface SharedMock {
  name: string;
  id: number;
  order: number;
  addedAt: number;
  /** The change that last wrote this entry. */
  stamp: Stamp;
  /** The revision: the change that set this definition. Reordering keeps it. Stored data uses this field name. */
  edition: Stamp;
  /** JSON, as text so that long numbers keep their digits. */
  definition: string;
  file?: string;
  pickedPort: boolean;
  /** Absent in what an older Mockwright stored. */
  origin?: MockOrigin;
  warnings: readonly Problem[];
  /** Every file that compiling it read. */
  files: [path: string, digest: string][];
}

export interface CatalogueChange {
  put: SharedMock[];
  remove: string[];
  lastOrder: number;
  /** Absent: unchanged. */
  fileRecords?: string;
  /** What it adds to `Catalogue.seen`. */
  seen: Record<string, number>;
}

/** The shared mocks as they were after one change. */
export class Catalogue {
  /** The latest change. Empty before the first. */
  head = '';
  lastOrder = 0;
  /** What the mock files said when they were last applied; see config/reload. */
  fileRecords?: string;
  readonly mocks = new Map<string, SharedMock>();
  /** Contents by digest. */
  readonly files = new Map<string, Buffer>();
  /** For each replica that ever made a change, how many of them went into this catalogue. */
  readonly seen = new Map<string, number>();

  hasSeen(stamp: Stamp): boolean {
    const [replica = '', count] = stamp.split(':');
    return (this.seen.get(replica) ?? 0) >= Number(count);
  }

  includes(other: Catalogue): boolean {
    return [...other.seen].every(([replica, count]) => this.hasSeen(`${replica}:${count}`));
  }

  /** The files that the change's mocks need and this catalogue lacks. */
  filesLacking({ put }: CatalogueChange): string[] {
    return [...new Set(put.flatMap(digestsOf))].filter((digest) => !this.files.has(digest));
  }

  /** The files that no mock needs after the change. */
  filesFreed({ put, remove }: CatalogueChange): string[] {
    const leaving = new Set([...remove, ...put.map(({ name }) => name)]);
    const freed = new Set([...leaving].flatMap((name) => digestsOf(this.mocks.get(name))));
    if (freed.size === 0) return [];
    const staying = [...this.mocks.values()].filter(({ name }) => !leaving.has(name));
    for (const digest of [...staying, ...put].flatMap(digestsOf)) freed.delete(digest);
    return [...freed];
  }

  apply(head: string, change: CatalogueChange, files: ReadonlyMap<string, Buffer>): void {
    for (const digest of this.filesFreed(change)) this.files.delete(digest);
    for (const digest of this.filesLacking(change)) {
      const bytes = files.get(digest);
      if (bytes) this.files.set(digest, bytes);
    }
    for (const name of change.remove) this.mocks.delete(name);
    for (const mock of change.put) this.mocks.set(mock.name, mock);
    for (const [replica, count] of Object.entries(change.seen))
      this.seen.set(replica, Math.max(count, this.seen.get(replica) ?? 0));
    this.head = head;
    this.lastOrder = change.lastOrder;
    this.fileRecords = change.fileRecords ?? this.fileRecords;
  }

  /** Contents by path. */
  filesOf(mock: SharedMock | undefined): [string, Buffer][] {
    return (mock?.files ?? []).flatMap(([path, digest]) => {
      const bytes = this.files.get(digest);
      return bytes ? [[path, bytes] satisfies [string, Buffer]] : [];
    });
  }
}

const digestsOf = (mock: SharedMock | undefined): string[] => mock?.files.map(([, digest]) => digest) ?? [];
