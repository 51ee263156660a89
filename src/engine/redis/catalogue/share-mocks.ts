import { createHash } from 'node:crypto';
import { checkMock } from '../../../model/check/check-mock.js';
import { formatProblem, Refusal } from '../../../base/errors.js';
import { stringifyJson } from '../../../json/json.js';
import type { StoredMock } from '../../../model/mock-definition.js';
import { parseJson } from '../../../json/parse-json.js';
import type { Mock } from '../../mock.js';
import { FileBatch } from '../../registry/disk-files.js';
import type { MockCompiler } from '../../registry/mock-compiler.js';
import type { Plan } from '../../registry/plan-change.js';
import { problemsOf } from '../../registry/problems.js';
import type { Catalogue, SharedMock, Stamp } from './catalogue.js';

/** Limits the size of a change, because Redis blocks other clients while it stores one. */
const MOST_FILE_MB = 128;

/** The entries for the mocks that a change brings or moves, and their files by digest. @throws Refusal */
export function shareMocks(
  { arrivals }: Plan,
  places: ReadonlyMap<Mock, number>,
  stamp: Stamp,
  catalogue: Catalogue,
  now: number,
): { put: SharedMock[]; files: Map<string, Buffer> } {
  const files = new Map<string, Buffer>();
  const digests = new Map<Buffer, string>();
  let size = 0;
  for (const [path, bytes] of arrivals.flatMap(({ mock }) => [...mock.contents])) {
    if (digests.has(bytes)) continue;
    if ((size += bytes.length) > MOST_FILE_MB * 1024 * 1024) {
      const message = `with ${path}, these mocks read over ${MOST_FILE_MB} MB of files, which is more than one change can carry through Redis; use smaller files, or add fewer mocks at a time`;
      throw new Refusal('invalid', message);
    }
    const digest = createHash('sha256').update(bytes).digest('hex');
    digests.set(bytes, digest);
    files.set(digest, bytes);
  }
  const arriving = new Set(arrivals.map(({ mock }) => mock));
  const put = [...places].map(([mock, order]): SharedMock => {
    const { id, definition, file, pickedPort, origin, warnings } = mock;
    if (!arriving.has(mock)) return { ...(catalogue.mocks.get(definition.name) as SharedMock), order, stamp };
    mock.addedAt = now;
    return {
      name: definition.name,
      id,
      order,
      addedAt: mock.addedAt,
      stamp,
      edition: stamp,
      definition: stringifyJson(definition),
      file,
      pickedPort,
      origin,
      warnings,
      files: [...mock.contents].map(([path, bytes]) => [path, digests.get(bytes) ?? '']),
    };
  });
  return { put, files };
}

/** Compiles other replicas' mocks from the files in Redis, never from disk. A string result is an error message. */
export function compileShared(
  entries: readonly SharedMock[],
  catalogue: Catalogue,
  compiler: MockCompiler,
): Promise<(Mock | string)[]> {
  // Mocks that were added together share costly work, as they did on the replica that added them.
  const batches = new Map<string, FileBatch>();
  const batchOf = entries.map((entry) => {
    // Those with uploads may disagree about what a path holds.
    const key = JSON.stringify([entry.edition, entry.origin?.uploaded.length ? entry.files : []]);
    const batch = batches.get(key) ?? new FileBatch('carried');
    batches.set(key, batch);
    batch.carry(catalogue.filesOf(entry));
    return batch;
  });
  return Promise.all(
    entries.map(async ({ name, id, addedAt, file, pickedPort, origin, warnings, ...entry }, at) => {
      const input = { definition: undefined, baseDir: '/', file };
      try {
        const definition = parseJson(entry.definition) as unknown as StoredMock;
        // A newer Mockwright may have written fields that this one would ignore.
        const { errors } = checkMock(definition, input.baseDir);
        if (errors.length > 0) throw new AggregateError(errors);
        const mock = await compiler.compile({
          definition,
          input,
          batch: batchOf[at] as FileBatch,
          pickedPort,
        });
        return Object.assign(mock, { id, addedAt, warnings, origin: origin ?? mock.origin });
      } catch (error) {
        return problemsOf(error, input, name).map(formatProblem).join('; ');
      }
    }),
  );
}
