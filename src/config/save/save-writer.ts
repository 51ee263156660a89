import { messageOf, Refusal } from '../../base/errors.js';
import { stringifyJson } from '../../json/json.js';
import type { StoredMock } from '../../model/mock-definition.js';
import { displayPath } from '../display-path.js';
import { joinYamlDump, yamlEntry } from '../dump/dump.js';
import { writeYaml } from '../dump/write-yaml.js';
import { FORMAT_VERSION } from '../file-schema.js';
import { type FileRecords, toSavedRecords } from '../reload/file-records.js';
import type { SaveFile } from './save-file.js';
import { FileInUse } from './save-lock.js';

interface SaveFormat {
  mock(definition: StoredMock): string;
  records(records: FileRecords): string;
  join(mocks: string[], records: string): string;
}

const YAML: SaveFormat = {
  mock: yamlEntry,
  records: (records) => writeYaml({ fromFiles: toSavedRecords(records) }),
  join: joinYamlDump,
};

const indented = (value: unknown, margin: string): string =>
  stringifyJson(value, 2).replaceAll('\n', `\n${margin}`);

const JSON_FORMAT: SaveFormat = {
  mock: (definition) => `\n    ${indented(definition, '    ')}`,
  records: (records) => `,\n  "fromFiles": ${indented(toSavedRecords(records), '  ')}`,
  join: (mocks, records) =>
    `{\n  "version": ${FORMAT_VERSION},\n  "mocks": [${mocks.join(',')}\n  ]${records}\n}\n`,
};

const REMEDIES: Record<string, string> = {
  ENOSPC: 'free some disk space',
  EDQUOT: 'free some disk space',
  EBUSY: 'in a container, mount the folder and not the file',
};

/** Keeps the `--save` file current. Each mock's text is made once, so a change costs little more than the write. */
export class SaveWriter {
  readonly #texts = new WeakMap<object, string>();
  readonly #format: SaveFormat;

  constructor(private readonly file: SaveFile) {
    this.#format = /\.json$/i.test(file.path) ? JSON_FORMAT : YAML;
  }

  /** @throws Refusal, with the file as it was. */
  async write(definitions: readonly StoredMock[], records: FileRecords): Promise<void> {
    const format = this.#format;
    const text = format.join(
      definitions.map((definition) => this.#textOf(definition, () => format.mock(definition))),
      records.size === 0 ? '' : this.#textOf(records, () => format.records(records)),
    );
    try {
      await this.file.write(text);
    } catch (error) {
      const remedy =
        error instanceof FileInUse
          ? 'restart this server, with a file of its own'
          : (REMEDIES[(error as NodeJS.ErrnoException).code ?? ''] ?? 'check the disk and the folder');
      const cause = `${displayPath(this.file.path)} could not be saved (${messageOf(error)})`;
      throw new Refusal('unavailable', `nothing was changed, because ${cause}; ${remedy}`);
    }
  }

  #textOf(subject: object, make: () => string): string {
    const text = this.#texts.get(subject) ?? make();
    this.#texts.set(subject, text);
    return text;
  }
}
