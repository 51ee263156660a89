import { loadText } from '../config/load-text.js';
import type { Loaded } from '../config/loaded.js';
import { type FieldPath, Refusal } from '../base/errors.js';
import type { MockInput } from '../model/mock-input.js';
import type { ControlOptions } from './control-options.js';
import type { SentDocument } from './http/read-document.js';

/** The definition that sits at `place` in a request's body, with its files confined to `root`. */
export function inputAt(
  { locate, locateLater }: SentDocument,
  place: FieldPath,
  definition: unknown,
  root: string,
): MockInput {
  return {
    definition,
    baseDir: root,
    root,
    locate: (field, within) => locate([...place, ...field], within),
    locateLater: locateLater && ((field, within) => locateLater([...place, ...field], within)),
  };
}

/** The mocks of a file in any supported format. @throws Refusal */
export async function inputsOfFile(
  text: string,
  { formats, root }: ControlOptions,
  name?: string,
): Promise<Loaded> {
  const loaded = await loadText(text, { formats, root, name });
  if (loaded.problems.length > 0) throw new Refusal('invalid', loaded.problems);
  return loaded;
}
