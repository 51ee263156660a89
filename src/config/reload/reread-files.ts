import { statSync } from 'node:fs';
import { findFiles } from '../find-files.js';
import type { Format } from '../format.js';
import { type LoadedPaths, type LoadOptions, loadPaths } from '../load-paths.js';
import { locateByIndex, withPlaces } from '../offload/input-places.js';
import { runTask, type TextTask } from '../offload/text-task.js';

/** Less is parsed sooner than the text process would start. */
const LONG_FILES_BYTES = 64 * 1024;

interface Reread {
  paths: readonly string[];
  options: Omit<LoadOptions, 'formats' | 'preferred'>;
  /** The name of a format. */
  preferred: string | undefined;
}

/** `loadPaths` for a running server, which must go on answering. */
export async function rereadFiles(
  paths: readonly string[],
  { formats, preferred, ...options }: LoadOptions,
): Promise<LoadedPaths> {
  // The text process knows only the listed formats.
  if (preferred && !formats.includes(preferred)) return loadPaths(paths, { ...options, formats, preferred });
  const outcome = await runTask(rereadTask(formats), { paths, options, preferred: preferred?.name });
  return { ...outcome.value, inputs: withPlaces(outcome.value.inputs, outcome) };
}

export const rereadTask = (formats: readonly Format[]): TextTask<Reread, LoadedPaths> => ({
  name: 'reread files',
  isLong: ({ paths, options }) =>
    findFiles(paths, { ...options, formats }).files.reduce((sum, { path }) => sum + sizeOf(path), 0) >
    LONG_FILES_BYTES,
  async run({ paths, options, preferred }) {
    const { inputs, ...rest } = await loadPaths(paths, {
      ...options,
      formats,
      preferred: formats.find(({ name }) => name === preferred),
    });
    return {
      value: { ...rest, inputs: inputs.map((input) => ({ ...input, locate: undefined })) },
      locate: locateByIndex(inputs),
    };
  },
});

const sizeOf = (path: string): number => statSync(path, { throwIfNoEntry: false })?.size ?? 0;
