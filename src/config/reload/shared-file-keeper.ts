import { resolve } from 'node:path';
import type { Engine } from '../../engine/engine.js';
import { checkInput } from '../../engine/registry/check-input.js';
import { DiskFiles } from '../../engine/registry/disk-files.js';
import { filesReadBy } from '../../engine/registry/files-read-by.js';
import type { Replicas } from '../../engine/replicas.js';
import { isRecord } from '../../json/json.js';
import type { MockInput } from '../../model/mock-input.js';
import { type FileRecord, type FileRecords, fingerprint } from './file-records.js';
import { type Merge, mergeFiles, servedFrom, uploadsDiffer } from './merge-files.js';
import { withPort } from './with-port.js';

/**
 * Keeps the mock files and the replicas' mocks in step. What the files said before is shared too, so files that
 * another replica has already applied change nothing.
 */
export class SharedFileKeeper {
  #names: string[] = [];

  constructor(
    private readonly engine: Engine,
    private readonly replicas: Replicas,
    private readonly paths: readonly string[],
    private readonly otherMocks: readonly MockInput[] = [],
  ) {}

  /** Gives the names of the files' mocks that were edited or removed over the API, and stay so. */
  async start(inputs: readonly MockInput[]): Promise<string[]> {
    const { merge, records } = await this.#apply(inputs);
    return merge.passedOver.filter((name) => {
      const mock = this.engine.mocks.find(name);
      return !mock || fingerprint(mock.definition) !== records.get(name)?.served;
    });
  }

  async reload(inputs: readonly MockInput[]): Promise<{ put: number; removed: number }> {
    const { merge } = await this.#apply(inputs);
    return { put: merge.put.length, removed: merge.remove.length };
  }

  filesRead(): string[] {
    return this.#names.flatMap((name) => filesReadBy(this.engine.mocks.find(name)));
  }

  async #apply(inputs: readonly MockInput[]): Promise<{ merge: Merge; records: FileRecords }> {
    const { engine } = this;
    let merge!: Merge;
    let records!: FileRecords;
    await this.replicas.changeFromFiles((stored) => {
      const disk = new DiskFiles();
      // A program that passes mocks expects them, whatever an earlier run removed. They have no file of their own.
      const isCurrent = ([name, { file }]: [string, FileRecord]): boolean =>
        file !== resolve('') || engine.mocks.find(name) !== undefined;
      records = new Map((JSON.parse(stored ?? '[]') as [string, FileRecord][]).filter(isCurrent));
      merge = mergeFiles({
        inputs: [...inputs, ...this.otherMocks],
        records,
        held: new Map(engine.mocks.definitions().map((definition) => [definition.name, definition])),
        print: fingerprint,
        isServed: servedFrom(this.paths),
        isStale: (name, input) => this.#isStale(name, input, disk),
      });
      const { put, remove, arrange } = merge;
      return {
        change: { put: put.map((mock) => withPort(mock, engine)), remove, arrange },
        recordsAfter: (definitions) => JSON.stringify([...merge.recordsAfter(definitions)]),
      };
    });
    this.#names = [...merge.put.map(({ name }) => name), ...merge.passedOver];
    engine.starting.takeInputs(merge.all.map((mock) => [mock.name, () => withPort(mock, engine)]));
    return { merge, records };
  }

  /** Its own text is unchanged, but the default port, a variable or a file that it reads is not what it was. */
  #isStale(name: string, input: MockInput, disk: DiskFiles): boolean {
    const mock = this.engine.mocks.get(name);
    const { definition } = input;
    const namesPort = isRecord(definition) && definition.port != null;
    if (!namesPort && mock.definition.port !== this.engine.options.ports.defaultPort) return true;
    const { references } = mock.origin;
    if (references.length > 0 && JSON.stringify(references) !== JSON.stringify(checkInput(input).references))
      return true;
    if (uploadsDiffer(mock, input)) return true;
    try {
      return this.replicas
        .filesOf(mock)
        .some(([path, bytes]) => !input.files?.has(path) && !disk.read(path).equals(bytes));
    } catch {
      // Loading the mock again reports the file that cannot be read.
      return true;
    }
  }
}
