import type { Identifier, Program } from 'acorn';
import type * as EslintScope from 'eslint-scope';
import { lazyModule } from '../../base/lazy-module.js';

const eslintScope = lazyModule<typeof EslintScope>('eslint-scope');

type Tree = Parameters<typeof EslintScope.analyze>[0];

/** One use of a variable that the code does not declare. */
export interface FreeVariable {
  node: Identifier;
  isAssigned: boolean;
  /** The names that the code has declared at that place. */
  locals: () => string[];
}

/** In the order of the text. The program must come from `parseJavaScript`. */
export function freeVariables(program: Program): FreeVariable[] {
  const options = {
    ecmaVersion: 2026,
    sourceType: 'module',
    ignoreEval: true,
    fallback: 'iteration',
  } as const;
  const { globalScope } = eslintScope().analyze(program as unknown as Tree, options);
  return (globalScope?.through ?? [])
    .map(({ identifier, writeExpr, from }) => ({
      node: identifier as Identifier,
      isAssigned: Boolean(writeExpr),
      locals: () => namesIn(from),
    }))
    .sort((a, b) => a.node.start - b.node.start);
}

const namesIn = (scope: EslintScope.Scope | null): string[] =>
  scope ? [...scope.set.keys(), ...namesIn(scope.upper)] : [];
