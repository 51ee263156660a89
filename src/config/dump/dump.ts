import { isAbsolute, relative, sep } from 'node:path';
import { stringifyJson } from '../../json/json.js';
import type { MockDefinition } from '../../model/mock-definition.js';
import { FORMAT_VERSION } from '../file-schema.js';
import { mapFiles } from '../map-files.js';
import { DUMP_CLOSING, DUMP_OPENING } from './dump-guard.js';
import { writeYaml } from './write-yaml.js';

export const YAML_DUMP_HEAD = `version: ${FORMAT_VERSION}\n${DUMP_OPENING}\n`;

export interface DumpOptions {
  /** Writes file paths relative to this folder. By default they stay absolute, so the dump loads anywhere. */
  relativeTo?: string;
}

/** A native YAML file that starts an identical server. */
export function dumpYaml(mocks: readonly MockDefinition[], options: DumpOptions = {}): string {
  return joinYamlDump(mocks.map((mock) => yamlEntry(withPaths(mock, options))));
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

function withPaths(mock: MockDefinition, { relativeTo }: DumpOptions): unknown {
  if (relativeTo === undefined) return mock;
  return mapFiles(mock, (file) =>
    isAbsolute(file) ? relative(relativeTo, file).replaceAll(sep, '/') : file,
  );
}
