import { readUpload } from './files/read-upload.js';
import type { Format } from './format.js';
import { type Loaded, toLoaded } from './loaded.js';
import { locateByIndex, withPlaces } from './offload/input-places.js';
import { isLongText, runTask, type TextTask } from './offload/text-task.js';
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
  const outcome = await runTask(loadTextTask(formats), { content, root, name });
  const loaded = toLoaded(outcome.value, { baseDir: root, root, file: name });
  return { ...loaded, inputs: withPlaces(loaded.inputs, outcome) };
}

export const loadTextTask = (
  formats: readonly Format[],
): TextTask<{ content: string | Buffer; root: string; name?: string }, Reading> => ({
  name: 'load text',
  isLong: ({ content }) => isLongText(content.toString()),
  async run({ content, ...options }) {
    const { mocks, problems, warnings, settings, files } = await readUpload(content, { ...options, formats });
    return {
      value: { mocks: mocks.map(({ definition }) => ({ definition })), problems, warnings, settings, files },
      locate: locateByIndex(mocks),
    };
  },
});
