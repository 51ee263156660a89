import type { AnyNode } from 'acorn';
import type { Position } from '../../base/errors.js';
import { nearestWord } from '../../base/nearest-word.js';
import { HELPERS } from '../script-names.js';
import { freeVariables } from './free-variables.js';
import { builtIns } from './sandbox-globals.js';
import { childrenOf } from './syntax-tree.js';
import type { JavaScript } from './to-javascript.js';

const GLOBALS = [...HELPERS, 'state'];
const MOST_NAMES = 20;

export interface UndefinedName extends Position {
  message: string;
  remedy: string;
}

/** The first use of each name that is neither declared, nor `provided`, nor a global of the sandbox. */
export function undefinedNames(
  { program, positionOf }: JavaScript,
  provided: readonly string[],
): UndefinedName[] {
  const unknown = freeVariables(program).filter(
    ({ node: { name } }) => !builtIns().has(name) && !GLOBALS.includes(name) && !provided.includes(name),
  );
  if (unknown.length === 0) return [];
  const passed = new Set(testedWithTypeof(program));
  return unknown
    .filter(({ node: { name } }) => !passed.has(name) && passed.add(name))
    .slice(0, MOST_NAMES)
    .map(({ node: { name, start }, locals }) => ({
      ...positionOf(start),
      message: `"${name}" is not defined`,
      remedy: remedyFor(name, [...locals(), ...provided, ...GLOBALS, ...builtIns()]),
    }));
}

/** Code that asks whether a name exists is ready for the answer. */
function testedWithTypeof(node: AnyNode): string[] {
  const isTest = node.type === 'UnaryExpression' && node.operator === 'typeof';
  return isTest && node.argument.type === 'Identifier'
    ? [node.argument.name]
    : childrenOf(node).flatMap(testedWithTypeof);
}

function remedyFor(name: string, known: readonly string[]): string {
  if (name === 'vars') return "for the mock's own, write (req, { vars }) => …";
  if (Object.hasOwn(globalThis, name) || ['require', '__dirname', '__filename'].includes(name))
    return "the sandbox has only JavaScript's own globals, the helpers and imports";
  const nearest = name.length > 2 ? nearestWord(name, known) : undefined;
  return nearest ? `did you mean "${nearest}"?` : 'declare it, or import it';
}
