import type { StoredMock } from '../model/mock-definition.js';
import type { EngineOptions } from './engine-options.js';
import type { Mock } from './mock.js';
import type { MockChange } from './registry/mock-change.js';
import type { MockCompiler } from './registry/mock-compiler.js';
import type { Registry } from './registry/registry.js';
import type { SpaceStore } from './spaces/space-store.js';
import type { Scope } from './stores/scope.js';
import type { SentPush } from './streams/sent-push.js';
import type { KeySharing } from './workers/server-keys.js';

export interface FilesChange {
  change: MockChange;
  /** What to store with it about the mock files, given every definition as it will be. */
  recordsAfter?: (definitions: StoredMock[]) => string;
}

export interface ReplicaHealth {
  redis: 'up' | 'down';
  /** Empty when this replica does all that the others do. */
  problems: string[];
}

/** The spaces that the replicas share. */
export interface ReplicaSpaces extends SpaceStore {
  /** The stores of one space. They must connect and join, as the server's do. */
  within(id: string): Replicas;
  /** Deletes what a space that has ended has stored. */
  erase(id: string): Promise<void>;
  /** Resolves once the other replicas have followed a change to the list. */
  announceChange(): Promise<void>;
  onChange(follow: () => Promise<void>): void;
}

/** What a server shares with other replicas. A server on its own has none of this. */
export interface Replicas extends Scope, KeySharing {
  createRegistry(options: EngineOptions, compiler: MockCompiler, server?: Registry): Registry;
  /** Absent within a space. */
  readonly spaces?: ReplicaSpaces;
  /** @throws Refusal */
  connect(): Promise<void>;
  /** Gives the default port. For 0 that is the other replicas', or else a free one, opened with `hold`. */
  agreeOnPort(given: number, hold: (port: number) => Promise<number>): Promise<number>;
  /** Serves the shared mocks, and follows every change from then on. */
  join(): Promise<void>;
  /** Why this replica does not listen on some ports of those mocks. */
  readonly unopenedPorts: string[];
  health(): ReplicaHealth;
  /** As `Registry.change`. `describe` gets what was last stored about the mock files, and may run again. */
  changeFromFiles(describe: (records: string | undefined) => FilesChange): Promise<Mock[]>;
  /** The files that a mock was compiled from, on whichever replica that was. */
  filesOf(mock: Mock): [path: string, bytes: Buffer][];
  /** Gives how many WebSockets of the other replicas took it. @throws Refusal */
  push(push: SentPush): Promise<number>;
  onPush(take: (push: SentPush) => number): void;
  /** Tells every replica's open pages what to fetch again. */
  announce(parts: readonly string[]): void;
  /** `any`: announcements may have been missed. */
  onAnnounce(listener: (parts: string[] | 'any') => void): void;
  close(): Promise<void>;
}
