import { extname } from 'node:path';
import type { Format } from '../../config/format.js';
import type { SourceFile } from '../../config/source-file.js';
import { readDefinitionFile } from './read-definition-file.js';
import { mmockFormat } from './format.js';

const isUnreadable = (source: SourceFile): boolean =>
  source.folder !== undefined &&
  /^\.(json|ya?ml)$/i.test(extname(source.path ?? '')) &&
  (source.text.trim() === '' || source.documents().length === 0);

/** As mmock does, passes over a bad file in a folder, and says so. */
export const forgivingFormat: Format = {
  name: mmockFormat.name,
  detects: (source) => mmockFormat.detects(source) || isUnreadable(source),
  async read(source) {
    if (isUnreadable(source))
      return {
        mocks: [],
        warnings: [
          { message: 'skipped: it is empty, or not valid JSON or YAML; "mockwright check" shows why' },
        ],
      };
    const reading = await readDefinitionFile(source);
    const { problems = [], warnings = [] } = reading;
    if (source.folder === undefined || problems.length === 0) return reading;
    const skipped = problems.map((problem) => ({
      ...problem,
      message: `${problem.message} (the file is skipped)`,
    }));
    return { mocks: [], warnings: [...skipped, ...warnings] };
  },
};
