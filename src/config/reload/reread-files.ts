import { statSync } from 'node:fs';
import type { MockInput } from '../../model/mock-input.js';
import { fromUploads, toUploads, type WrittenFiles } from '../files/written-files.js';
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

/** As JSON. The mocks of a file share its `files`, so each has only an index in `uploads`. */
interface Sent extends Omit<LoadedPaths, 'inputs'> {
  inputs: (Omit<MockInput, 'files'> & { files: number })[];
  uploads: WrittenFiles[];
}

/** `loadPaths` for a running server, which must go on answering. */
export async function rereadFiles(
  paths: readonly string[],
  { formats, preferred, ...options }: LoadOptions,
): Promise<LoadedPaths> {
  // The text process knows only the listed formats.
  if (preferred && !formats.includes(preferred)) return loadPaths(paths, { ...options, formats, preferred });
  const outcome = await runTask(rereadTask(formats), { paths, options, preferred: preferred?.name });
  const { inputs, uploads, ...rest } = outcome.value;
  const files = uploads.map(toUploads);
  return {
    ...rest,
    inputs: withPlaces(
      inputs.map((input) => ({ ...input, files: files[input.files] })),
      outcome,
    ),
  };
}

export const rereadTask = (formats: readonly Format[]): TextTask<Reread, Sent> => ({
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
    const uploads = [...new Set(inputs.flatMap(({ files }) => files ?? []))];
    const sent = inputs.map((input) => ({
      ...input,
      files: input.files ? uploads.indexOf(input.files) : -1,
      locate: undefined,
    }));
    return {
      value: { ...rest, inputs: sent, uploads: uploads.map((files) => fromUploads(files)) },
      locate: locateByIndex(inputs),
    };
  },
});

const sizeOf = (path: string): number => statSync(path, { throwIfNoEntry: false })?.size ?? 0;
