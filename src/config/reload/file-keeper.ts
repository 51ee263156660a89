import type { Engine } from '../../engine/engine.js';
import { writtenForm } from '../../engine/mock-origin.js';
import { checkInput } from '../../engine/registry/check-input.js';
import { filesReadBy } from '../../engine/registry/files-read-by.js';
import type { MockChange } from '../../engine/registry/mock-change.js';
import { isRecord } from '../../json/json.js';
import type { MockInput } from '../../model/mock-input.js';
import type { SaveWriter } from '../save/save-writer.js';
import { type FileRecords, type Fingerprinter, upgradeRecords } from './file-records.js';
import type { FileMock } from './identify-mocks.js';
import { type Merge, mergeFiles, type MergeSides, servedFrom, uploadsDiffer } from './merge-files.js';
import { withPort } from './with-port.js';

const nameOf = ({ definition }: MockInput): string | undefined =>
  isRecord(definition) && typeof definition.name === 'string' ? definition.name : undefined;

/** Keeps the mock files, the server's mocks and the save file in step. */
export class FileKeeper {
  writer?: SaveWriter;
  readonly #merges = new WeakMap<MockChange, Merge>();
  readonly #isServed: (file: string) => boolean;

  constructor(
    private readonly engine: Engine,
    paths: readonly string[],
    private records: FileRecords,
    private readonly print: Fingerprinter,
  ) {
    this.#isServed = servedFrom(paths);
    engine.mocks.persist = async (pending, change) => {
      const merge = this.#merges.get(change);
      const records = merge?.recordsAfter(pending.mocksAfter().map(writtenForm)) ?? this.records;
      await this.writer?.write(pending, records);
      this.records = records;
    };
  }

  /**
   * Mocks that nobody edited come from their files, so that they follow a new `--port`. Gives the names of
   * the files' mocks that the save file overrides.
   */
  async start(inputs: readonly MockInput[], saved: readonly MockInput[]): Promise<string[]> {
    const held = new Map(saved.map((input) => [nameOf(input) ?? '', input.definition]));
    const known = (): unknown[] => [...held.values(), ...inputs.map((input) => checkInput(input).definition)];
    this.records = upgradeRecords(this.records, known, this.print);
    const merge = this.#merge(inputs, held, () => true);
    const winners = new Map(merge.put.map((mock) => [mock.name, mock]));
    const removed = new Set(merge.remove);
    const placed = new Set<FileMock>();
    const add = saved.flatMap((input) => {
      const name = nameOf(input) ?? '';
      const winner = winners.get(name);
      if (winner) placed.add(winner);
      return removed.has(name) ? [] : (winner?.input ?? input);
    });
    for (const mock of merge.put) if (!placed.has(mock)) add.push(mock.input);
    await this.engine.mocks.change(this.#noted({ add, arrange: merge.arrange }, merge));
    return merge.passedOver;
  }

  /** Applies what differs in the files, and reloads the mocks that read one of `changed`. */
  async reload(
    inputs: readonly MockInput[],
    changed: ReadonlySet<string>,
  ): Promise<{ put: number; removed: number }> {
    const { mocks } = this.engine;
    let merge!: Merge;
    const put = await mocks.change(() => {
      const held = new Map(mocks.list().map((mock) => [mock.name, writtenForm(mock)]));
      const isStale = (name: string, input: MockInput): boolean =>
        filesReadBy(mocks.find(name)).some((path) => changed.has(path)) ||
        uploadsDiffer(mocks.get(name), input);
      merge = this.#merge(inputs, held, isStale);
      const { remove, arrange } = merge;
      return this.#noted(
        { put: merge.put.map((mock) => withPort(mock, this.engine)), remove, arrange },
        merge,
      );
    });
    this.engine.starting.update(put, merge.gone, merge.arrange);
    return { put: put.length, removed: merge.remove.length };
  }

  /** The imports, schemas, bodies and certificates of the mocks that came from files. */
  filesRead(): string[] {
    return [...this.records.keys()].flatMap((name) => filesReadBy(this.engine.mocks.find(name)));
  }

  #merge(inputs: readonly MockInput[], held: Map<string, unknown>, isStale: MergeSides['isStale']): Merge {
    return mergeFiles({
      inputs,
      records: this.records,
      held,
      print: this.print,
      isServed: this.#isServed,
      isStale,
    });
  }

  #noted(change: MockChange, merge: Merge): MockChange {
    this.#merges.set(change, merge);
    return change;
  }
}
