import { dirname } from 'node:path';
import { messageOf, Refusal } from '../../base/errors.js';
import { mapPaced } from '../../base/pacer.js';
import type { Mock } from '../../engine/mock.js';
import { writtenForm } from '../../engine/mock-origin.js';
import type { PendingChange } from '../../engine/registry/registry.js';
import type { MockDefinition } from '../../model/mock-definition.js';
import { displayPath } from '../display-path.js';
import { YAML_DUMP_HEAD } from '../dump/dump.js';
import { DUMP_CLOSING } from '../dump/dump-guard.js';
import { longYamlEntry } from '../dump/long-dump.js';
import { FORMAT_VERSION } from '../file-schema.js';
import { moved, packFiles } from '../files/pack-files.js';
import { pathFrom } from '../files/paths.js';
import { fromUploads } from '../files/written-files.js';
import { writeLongJson, writeLongYaml } from '../offload/common-tasks.js';
import { type FileRecords, toSavedRecords } from '../reload/file-records.js';
import type { SaveFile } from './save-file.js';
import { FileInUse } from './save-lock.js';

/** The parts of the file's text, in order. */
interface SaveFormat {
  head(isEmpty: boolean): string;
  /** Starts with the separator, which the first mock goes without. */
  mock(definition: MockDefinition): Promise<string>;
  readonly separator: string;
  /** `more` holds the other top-level keys. */
  tail(more: object): Promise<string>;
}

const YAML: SaveFormat = {
  head: (isEmpty) => `${YAML_DUMP_HEAD}mocks:${isEmpty ? ' []' : ''}\n`,
  mock: longYamlEntry,
  separator: '',
  tail: async (more) => `${Object.keys(more).length === 0 ? '' : await writeLongYaml(more)}${DUMP_CLOSING}\n`,
};

const JSON_FORMAT: SaveFormat = {
  head: () => `{\n  "version": ${FORMAT_VERSION},\n  "mocks": [`,
  mock: async (definition) => `,\n    ${await writeLongJson(definition, '    ')}`,
  separator: ',',
  async tail(more) {
    const entries = await mapPaced(
      Object.entries(more),
      async ([key, value]) => `,\n  "${key}": ${await writeLongJson(value, '  ')}`,
    );
    return `\n  ]${entries.join('')}\n}\n`;
  },
};

/** A smaller file is as quick to write whole. */
const SMALLEST_APPENDED_TO = 64 * 1024;

const REMEDIES: Record<string, string> = {
  ENOSPC: 'free some disk space',
  EDQUOT: 'free some disk space',
  EBUSY: 'in a container, mount the folder and not the file',
};

/** Keeps the `--save` file current. Each mock's text is made once, and an add writes only the new mocks. */
export class SaveWriter {
  readonly #texts = new WeakMap<Mock, Buffer>();
  readonly #format: SaveFormat;
  #tail?: { records: FileRecords; hasFiles: boolean; text: Buffer };
  /** Where the mocks end in the file, or 0 if that is not known. */
  #end = 0;
  readonly #nameOf = (path: string): string => pathFrom(dirname(this.file.path), path);

  constructor(private readonly file: SaveFile) {
    this.#format = /\.json$/i.test(file.path) ? JSON_FORMAT : YAML;
  }

  /** @throws Refusal, with the file as it was. */
  async write(change: PendingChange, records: FileRecords): Promise<void> {
    try {
      if (!change.appended || !(await this.#append(change.appended, records)))
        await this.#writeWhole(change.mocksAfter(), records);
    } catch (error) {
      const remedy =
        error instanceof FileInUse
          ? 'restart this server, with a file of its own'
          : (REMEDIES[(error as NodeJS.ErrnoException).code ?? ''] ?? 'check the disk and the folder');
      const cause = `${displayPath(this.file.path)} could not be saved (${messageOf(error)})`;
      throw new Refusal('unavailable', `nothing was changed, because ${cause}; ${remedy}`);
    }
  }

  async #append(mocks: readonly Mock[], records: FileRecords): Promise<boolean> {
    if (this.#end < SMALLEST_APPENDED_TO || this.#tail?.records !== records) return false;
    // `files` would change, or may hold something else at a path that a new mock reads.
    const { hasFiles } = this.#tail;
    if (mocks.some(({ origin, contents }) => origin.uploaded.length > 0 || (hasFiles && contents.size > 0)))
      return false;
    const added = Buffer.concat(await mapPaced(mocks, (mock) => this.#textOf(mock)));
    const bytes = Buffer.concat([added, this.#tail.text]);
    if (!(await this.file.patch({ offset: this.#end, bytes }))) return false;
    this.#end += added.length;
    return true;
  }

  async #writeWhole(mocks: readonly Mock[], records: FileRecords): Promise<void> {
    const format = this.#format;
    this.#end = 0;
    const { files, moves } = packFiles(mocks, 'uploaded');
    const hasFiles = files.size > 0;
    if (this.#tail?.records !== records || this.#tail.hasFiles || hasFiles) {
      const text = await format.tail({
        ...(hasFiles && { files: fromUploads(files, this.#nameOf) }),
        ...(records.size > 0 && { fromFiles: toSavedRecords(records, this.#nameOf) }),
      });
      this.#tail = { records, hasFiles, text: Buffer.from(text) };
    }
    const texts = await mapPaced(mocks, (mock) => {
      const move = moves.get(mock);
      return move ? this.#write(moved(writtenForm(mock), move)) : this.#textOf(mock);
    });
    if (texts[0]) texts[0] = texts[0].subarray(format.separator.length);
    const whole = Buffer.concat([Buffer.from(format.head(mocks.length === 0)), ...texts, this.#tail.text]);
    await this.file.write(whole);
    this.#end = whole.length - this.#tail.text.length;
  }

  async #textOf(mock: Mock): Promise<Buffer> {
    const text = this.#texts.get(mock) ?? (await this.#write(writtenForm(mock)));
    this.#texts.set(mock, text);
    return text;
  }

  async #write(definition: MockDefinition): Promise<Buffer> {
    return Buffer.from(await this.#format.mock(moved(definition, this.#nameOf)));
  }
}
