import type { CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import { completionPath, typescriptLanguage } from '@codemirror/lang-javascript';
import { HELPERS, MEMBERS, WEB_GLOBALS } from '../../../sandbox/script-names.js';

const GLOBALS = [...HELPERS, ...WEB_GLOBALS, 'state', 'console'];

function completeScript(context: CompletionContext): CompletionResult | null {
  const found = completionPath(context);
  if (!found) return null;
  const owner = found.path.join('.').replace(/^context\./, '');
  const names = owner === '' ? GLOBALS : MEMBERS.get(owner);
  if (!names || isDeclared(found.path[0], context.state.doc.toString())) return null;
  return {
    from: context.pos - found.name.length,
    options: names.map((label) => ({ label, type: owner === '' ? 'variable' : 'property' })),
    validFor: /^\w*$/,
  };
}

/** Whether the mock has a variable or an import of this name, which hides the sandbox's. */
function isDeclared(name: string | undefined, mock: string): boolean {
  const declarations = mock.matchAll(/\b(?:const|let|var|function) +(\w+)|(\w+): +['"]?\.*\//g);
  return name !== undefined && [...declarations].some((found) => (found[1] ?? found[2]) === name);
}

/** Offers the sandbox's globals, and their members, inside a script. */
export const scriptCompletions = typescriptLanguage.data.of({ autocomplete: completeScript });
