import type * as Acorn from 'acorn';
import type * as Sucrase from 'sucrase';
import { messageOf, TextSyntaxError } from '../../model/errors.js';
import { lazyModule } from '../../model/lazy-module.js';

const acorn = lazyModule<typeof Acorn>('acorn');
const sucrase = lazyModule<typeof Sucrase>('sucrase');

/** Removes TypeScript's types, keeping every line where it is. @throws TextSyntaxError */
export function stripTypes(source: string, options: { asCommonJs: boolean }): string {
  const transforms: Sucrase.Transform[] = options.asCommonJs ? ['typescript', 'imports'] : ['typescript'];
  try {
    return sucrase().transform(source, { transforms, disableESTransforms: true }).code;
  } catch (error) {
    throw positioned(error, 0);
  }
}

/** Sucrase passes much that no engine runs, so its output is parsed again. @throws TextSyntaxError */
export function parseJavaScript(code: string, options: Partial<Acorn.Options> = {}): Acorn.Program {
  try {
    return acorn().parse(code, { ecmaVersion: 'latest', sourceType: 'module', ...options });
  } catch (error) {
    throw positioned(error, 1);
  }
}

/** Sucrase counts columns from 1, and acorn from 0. */
function positioned(error: unknown, columnOffset: number): TextSyntaxError {
  const { loc } = error as { loc?: { line: number; column: number } };
  const message = messageOf(error).replace(/ \(\d+:\d+\)$/, '');
  return new TextSyntaxError(message, loc?.line ?? 1, loc ? loc.column + columnOffset : 1);
}
