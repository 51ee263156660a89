import { FieldError } from '../../base/errors.js';
import { mapPaced } from '../../base/pacer.js';
import { dumpedForm, type WrittenMock } from '../../engine/mock-origin.js';
import type { MockDefinition, StoredMock } from '../../model/mock-definition.js';
import { type ConfigEntry, parseConfigSlurper, plainValues } from './config-slurper.js';
import { findSchema } from './find-schema.js';
import { isDump, OPENING } from './detect.js';
import { fail } from '../groovy/token.js';
import { applyPatch, PATCH_KEY, writePatch } from './native-patch.js';
import { readSettings, type ToukSettings } from './settings.js';
import { toDefinition } from './to-definition.js';
import { toSettings } from './to-settings.js';
import { RESERVED_NAMES, writeConfigBlock } from './write-config-block.js';

// A closing line shows a cut between two blocks and, unlike a count, lets users add and delete blocks.
const CLOSING = '// End of the dump.';
const NOTE = `The key ${PATCH_KEY} holds what TouK's keys cannot say, and wins over them.`;

/** Groovy ConfigSlurper text that TouK's client can parse, and that starts an identical server. */
export const writeToukConfiguration = (mocks: readonly StoredMock[]): string =>
  joinBlocks(mocks.map(blockWriter(mocks, mocks)));

/** The same, for a running server, which must go on answering. */
export async function writeLongToukConfiguration(served: readonly WrittenMock[]): Promise<string> {
  // TouK's keys cannot refer to the environment, so a password from there is left to the patch.
  const mocks = served.map(({ definition, origin }) =>
    origin.references.some(({ field }) => field[0] === 'https')
      ? { ...definition, https: undefined }
      : definition,
  );
  const write = blockWriter(mocks, served.map(dumpedForm));
  return joinBlocks(await mapPaced(mocks.entries(), ([index, mock]) => write(mock, index)));
}

const joinBlocks = (blocks: readonly string[]): string =>
  `${OPENING} ${NOTE}\n${blocks.join('')}${CLOSING}\n`;

/** Each block reads back as the item of `dumped` in its place. */
function blockWriter(
  mocks: readonly StoredMock[],
  dumped: readonly MockDefinition[],
): (mock: StoredMock, index: number) => string {
  const names = new Set(mocks.map(({ name }) => name));
  return (mock, index) => {
    // Groovy 2 takes U+FFFF for the end of the file, however it is written, so only the patch's JSON has it.
    const settings = JSON.parse(
      JSON.stringify(toSettings(mock)).replaceAll('\uffff', '\ufffd'),
    ) as ToukSettings;
    // A schema's name is left unresolved here, so the patch pins the file wherever the dump is read.
    const base = toDefinition(readSettings({ ...settings }), (name) => name);
    const patch = writePatch(base, dumped[index] ?? mock)?.replaceAll('\uffff', '\\uffff');
    return writeConfigBlock(
      labelOf(mock.name, index, names),
      patch ? { ...settings, [PATCH_KEY]: patch } : settings,
    );
  };
}

/** The mock's name, unless ConfigSlurper would give such a block another meaning or fail on it. */
function labelOf(name: string, index: number, names: ReadonlySet<string>): string {
  if (!RESERVED_NAMES.has(name) && /^[^\p{C}]{1,200}$/u.test(name)) return name;
  let label = `mock${index + 1}`;
  while (names.has(label)) label += '_';
  return label;
}

/**
 * Schemas are looked for in `baseDir`, the file's folder, and then in `root`.
 * @throws TextSyntaxError
 */
export function readToukConfiguration(
  text: string,
  { baseDir, root }: { baseDir: string; root: string },
): { definition: MockDefinition; line: number }[] {
  if (isDump(text) && !text.includes(`\n${CLOSING}`)) {
    const end = { line: text.trimEnd().split('\n').length, column: 1 };
    fail(end, `the dump is cut short: its last line, "${CLOSING}", is missing; save it again`);
  }
  return [...parseConfigSlurper(text)].map(([label, block]) => ({
    definition: readBlock(label, block, [baseDir, root]),
    line: block.line,
  }));
}

function readBlock(label: string, block: ConfigEntry, folders: string[]): MockDefinition {
  if (!(block.value instanceof Map)) fail(block, `${label} is outside any mock; move it into a block`);
  const { [PATCH_KEY]: patch, ...values } = plainValues(block.value);
  try {
    const definition = toDefinition(readSettings(values), (name) => findSchema(name, folders));
    return patch === undefined ? definition : applyPatch(definition, patch);
  } catch (error) {
    if (!(error instanceof FieldError)) throw error;
    const entryAt = (entry: ConfigEntry, key: string | number): ConfigEntry =>
      (entry.value instanceof Map ? entry.value.get(String(key)) : undefined) ?? entry;
    return fail(error.field.reduce(entryAt, block), `in the block ${label}: ${error.message}`);
  }
}
