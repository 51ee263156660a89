import { DiskFiles } from '../engine/registry/disk-files.js';
import type { Format } from './format.js';
import { type Loaded, toLoaded } from './loaded.js';
import { isLongText, runTask, type TextTask } from './offload/text-task.js';
import { readSource, unknownFormat } from './read-source.js';
import type { Reading } from './source-file.js';

export interface LoadTextOptions {
  formats: readonly Format[];
  /** Relative paths start here, and every file must lie here. */
  root: string;
  /** What errors call the text, such as the name of an uploaded file. */
  name?: string;
}

/** Reads a body that came over a socket, in any format that a file may have. */
export async function loadText(
  content: string | Buffer,
  { formats, root, name }: LoadTextOptions,
): Promise<Loaded> {
  const { value: reading, locate, locateLater } = await runTask(loadTextTask(formats), { content, root });
  const loaded = toLoaded(reading, { baseDir: root, root, file: name });
  loaded.inputs.forEach((input, at) => {
    input.locate = locate && ((field, within) => locate([at, ...field], within));
    input.locateLater = locateLater && ((field, within) => locateLater([at, ...field], within));
  });
  return loaded;
}

/** The path of a field that it locates starts with the index of the mock. */
export const loadTextTask = (
  formats: readonly Format[],
): TextTask<{ content: string | Buffer; root: string }, Reading> => ({
  name: 'load text',
  isLong: ({ content }) => isLongText(content.toString()),
  async run({ content, root }) {
    const place = { baseDir: root, root, files: new DiskFiles({ root }), converting: false };
    const { mocks, problems, warnings, settings, notMocks } = await readSource(content, place, formats);
    return {
      value: {
        mocks: mocks.map(({ definition }) => ({ definition })),
        problems: notMocks ? [unknownFormat(formats)] : problems,
        warnings,
        settings,
      },
      locate: ([at, ...field], within) => mocks[Number(at)]?.locate?.(field, within),
    };
  },
});
