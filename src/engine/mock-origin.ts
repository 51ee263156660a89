import { type UsedReference, withReferences } from '../model/env-reference.js';
import type { MockDefinition, StoredMock } from '../model/mock-definition.js';
import type { Uploads } from '../model/mock-input.js';

/** How a mock was written, where its stored definition no longer tells. Replicas share it as JSON. */
export interface MockOrigin {
  readonly references: readonly UsedReference[];
  /** It names no port, and so follows `--port`. */
  readonly hasDefaultPort: boolean;
  /** The files that it read from `files`, and not from the disk. */
  readonly uploaded: readonly string[];
}

export interface WrittenMock {
  readonly definition: StoredMock;
  readonly origin: MockOrigin;
  /** What it read, by path. */
  readonly contents: ReadonlyMap<string, Buffer>;
}

/** For dumps: nothing from the environment is in it. */
export const dumpedForm = ({ definition, origin }: WrittenMock): MockDefinition =>
  withReferences(definition, origin.references);

/** For listings: the same, but with the port that clients need. */
export const listedForm = (mock: WrittenMock): StoredMock =>
  mock.origin.references.length === 0
    ? mock.definition
    : { ...dumpedForm(mock), name: mock.definition.name, port: mock.definition.port };

/** What gives this mock again at another start. */
export const writtenForm = (mock: WrittenMock): MockDefinition =>
  mock.origin.hasDefaultPort ? withoutPort(dumpedForm(mock)) : dumpedForm(mock);

export const withoutPort = ({ port: _port, ...rest }: MockDefinition): MockDefinition => rest;

export function uploadsOf({ origin, contents }: Omit<WrittenMock, 'definition'>): Uploads | undefined {
  if (origin.uploaded.length === 0) return undefined;
  const uploaded = new Set(origin.uploaded);
  return new Map([...contents].filter(([path]) => uploaded.has(path)));
}
