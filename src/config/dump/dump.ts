import { isAbsolute } from 'node:path';
import { stringifyJson } from '../../json/json.js';
import type { MockDefinition } from '../../model/mock-definition.js';
import type { Uploads } from '../../model/mock-input.js';
import { FORMAT_VERSION } from '../file-schema.js';
import { relativePath } from '../files/paths.js';
import { fromUploads } from '../files/written-files.js';
import { mapFiles } from '../map-files.js';
import { DUMP_CLOSING, DUMP_OPENING } from './dump-guard.js';
import { writeYaml } from './write-yaml.js';

export const YAML_DUMP_HEAD = `version: ${FORMAT_VERSION}\n${DUMP_OPENING}\n`;

export interface DumpOptions {
  /** Writes file paths relative to this folder. By default they stay absolute, so the dump loads anywhere. */
  relativeTo?: string;
  /** For `files`, in YAML. */
  uploads?: Uploads;
}

/** A native YAML file that starts an identical server. */
export function dumpYaml(mocks: readonly MockDefinition[], options: DumpOptions = {}): string {
  const { uploads } = options;
  const files = uploads?.size
    ? writeYaml({ files: fromUploads(uploads, (path) => nameOf(path, options)) })
    : '';
  return joinYamlDump(
    mocks.map((mock) => yamlEntry(withPaths(mock, options))),
    files,
  );
}

/** A native JSON file that starts an identical server. */
export function dumpJson(mocks: readonly MockDefinition[], options: DumpOptions = {}): string {
  const file = { version: FORMAT_VERSION, mocks: mocks.map((mock) => withPaths(mock, options)) };
  return `${stringifyJson(file, 2)}\n`;
}

/** One item of `mocks`, which a caller may keep for as long as the mock is unchanged. */
export function yamlEntry(mock: unknown): string {
  return writeYaml({ mocks: [mock] }).slice('mocks:\n'.length);
}

/** `more` is YAML for further top-level keys. */
export function joinYamlDump(entries: readonly string[], more = ''): string {
  const mocks = entries.length === 0 ? 'mocks: []\n' : `mocks:\n${entries.join('')}`;
  return `${YAML_DUMP_HEAD}${mocks}${more}${DUMP_CLOSING}\n`;
}

const withPaths = (mock: MockDefinition, options: DumpOptions): unknown =>
  options.relativeTo === undefined ? mock : mapFiles(mock, (file) => nameOf(file, options));

const nameOf = (file: string, { relativeTo }: DumpOptions): string =>
  relativeTo !== undefined && isAbsolute(file) ? relativePath(relativeTo, file) : file;
