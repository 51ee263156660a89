import { DiskFiles } from '../engine/registry/disk-files.js';
import type { Format } from './format.js';
import { type Loaded, toLoaded } from './loaded.js';
import { readSource, unknownFormat } from './read-source.js';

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
  const files = new DiskFiles({ root });
  const reading = await readSource(content, { baseDir: root, root, files, converting: false }, formats);
  if (reading.notMocks) reading.problems = [unknownFormat(formats)];
  return toLoaded(reading, { baseDir: root, root, file: name });
}
