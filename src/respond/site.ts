import type { CompileContext } from '../model/compile-context.js';
import type { FieldPath } from '../model/errors.js';

/** Where in a mock a piece of a response is written. */
export interface Site {
  readonly field: FieldPath;
  readonly context: CompileContext;
}

export const within = (site: Site, ...steps: FieldPath): Site => ({
  ...site,
  field: [...site.field, ...steps],
});
