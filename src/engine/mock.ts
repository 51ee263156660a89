import type { Problem } from '../base/errors.js';
import type { MockRequest } from '../http/request.js';
import { needsWorkerFor } from '../match/matcher.js';
import type { Resource } from '../sandbox/pool/resource.js';
import type { MockLogic } from './mock-logic.js';
import type { WrittenMock } from './mock-origin.js';
import type { Security } from './registry/ports.js';
import type { PathPattern } from './routing/path-pattern.js';
import type { Clock } from './stores/clock.js';
import type { InitialState } from './stores/initial-state.js';
import type { TurnCandidate } from './stores/turn-store.js';

/** A compiled mock, in the main process. */
export interface Mock extends TurnCandidate, WrittenMock {
  /** Stays the same when the mock is edited, and is never used again once it is removed. */
  id: number;
  /** Its place in the queue: lower goes first. */
  order: number;
  /** The mock file that it was loaded from. */
  readonly file: string | undefined;
  /** Every file that compiling it read, apart from those of `security`. */
  readonly filesRead: readonly string[];
  readonly warnings: readonly Problem[];
  readonly pattern: PathPattern;
  /** Undefined: any. */
  readonly methods: readonly string[] | undefined;
  readonly logic: MockLogic;
  readonly security: Security | undefined;
  /** How workers get it. */
  readonly resource: Resource;
  readonly takesTurns: boolean;
  readonly name: string;
  readonly speaksSoap: boolean;
  readonly keepsHistory: boolean;
  readonly isDefault: boolean;
  /** Its definition asked for any free port. */
  readonly pickedPort: boolean;
  readonly initialState: InitialState | undefined;
  readonly ttlMs: number | undefined;
  /** By the clock of its scope. */
  addedAt: number;
  /** Set once one of its scripts has reached for `state`. */
  usesState: boolean;
}

export const hasExpired = ({ ttlMs, addedAt }: Mock, clock: Clock): boolean =>
  ttlMs !== undefined && clock.now() >= addedAt + ttlMs;

/** The ids of a space's own mocks start above this, so that none is ever that of one of the server's. */
export const SPACE_IDS_FROM = 1e12;

export const belongsToSpace = ({ id }: Pick<Mock, 'id'>): boolean => id > SPACE_IDS_FROM;

/** Only a worker can tell whether it matches. */
export const matchesInWorker = ({ logic }: Mock, request: MockRequest): boolean =>
  logic.predicate !== undefined || logic.matchers.some((matcher) => needsWorkerFor(matcher, request));

export const takesMethod = ({ methods }: Pick<Mock, 'methods'>, method: string): boolean =>
  !methods || methods.includes(method);
