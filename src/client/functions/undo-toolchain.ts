import type { AnyNode } from 'acorn';
import { HELPERS } from '../../sandbox/script-names.js';
import { memberOf } from '../../sandbox/compile/syntax-tree.js';
import type { Reference } from './outside-references.js';
import { isUsedAsHelper } from './sandbox-names.js';

export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** What Vite, Vitest and webpack call an imported module, whichever it is. */
const ANY_MODULE = /^__vi(te_ssr)?_import_\d+__$|__WEBPACK_IMPORTED_MODULE_\d+__$/;
/** tsc's `mockwright_1`, esbuild's `import_mockwright`, Babel's `_mockwright`, or a namespace import. */
const THIS_PACKAGE = /^(import_|_)?mockwright(_?\d+)?$/i;
const NAMED_MODULE = /^import_\w+$|^\w+_\d+$/;

/** Stands in for tsc's `__awaiter` and esbuild's `__async`, whose last argument is the function as a generator. */
const RUN_GENERATOR =
  '(async (self, args, ...rest) => { const steps = rest.pop().apply(self, args ?? []); let step = steps.next(); ' +
  'while (!step.done) step = await Promise.resolve(step.value).then((v) => steps.next(v), (e) => steps.throw(e)); ' +
  'return step.value; })';

/** The edits that take out a reference which a compiler or test runner put in. Undefined: it is the user's own. */
export function undoToolchain(reference: Reference): Edit[] | undefined {
  return (
    importedHelper(reference) ?? keptName(reference) ?? coverageCounter(reference) ?? loweredAsync(reference)
  );
}

/** The name as the user wrote it. */
export function writtenName({ name, node, ancestors }: Reference): string {
  if (name === '__vite_ssr_dynamic_import__') return 'import()';
  if (name === '__vite_ssr_import_meta__') return 'import.meta';
  const member = memberOf(node, ancestors[0]);
  if (member === undefined) return name;
  if (ANY_MODULE.test(name)) return member === 'default' ? 'a default import' : member;
  return NAMED_MODULE.test(name) ? `${name}.${member}` : name;
}

const replace = ({ start, end }: AnyNode, text: string): Edit => ({ start, end, text });

/** `(0, __vite_ssr_import_0__.xml)` → `xml` */
function importedHelper({ name, node, ancestors, locals }: Reference): Edit[] | undefined {
  const [member, sequence, parentheses] = ancestors;
  const helper = memberOf(node, member);
  if (!member || helper === undefined || !HELPERS.includes(helper)) return undefined;
  const isUnbound =
    sequence?.type === 'SequenceExpression' &&
    sequence.expressions.length === 2 &&
    sequence.expressions[0]?.type === 'Literal' &&
    parentheses?.type === 'ParenthesizedExpression';
  const whole = isUnbound ? parentheses : member;
  const parent = ancestors[ancestors.indexOf(whole) + 1];
  if (!THIS_PACKAGE.test(name) && !(ANY_MODULE.test(name) && isUsedAsHelper(helper, whole, parent)))
    return undefined;
  return [replace(whole, locals.includes(helper) ? `globalThis.${helper}` : helper)];
}

/** esbuild's `__name(() => 1, 'one')` → `(() => 1)` */
function keptName({ name, node, ancestors: [call] }: Reference): Edit[] | undefined {
  if (!/^__name\d*$/.test(name) || call?.type !== 'CallExpression' || call.callee !== node) return undefined;
  const [named] = call.arguments;
  return named && [replace(node, ''), { start: named.end, end: call.end, text: ')' }];
}

/** Istanbul's `cov_1a2b().s[0]++` */
function coverageCounter({ name, ancestors }: Reference): Edit[] | undefined {
  const at = /^cov_[a-z\d]+$/.test(name)
    ? ancestors.findIndex(({ type }) => type === 'UpdateExpression')
    : -1;
  const [counter, statement, block] = at < 0 ? [] : ancestors.slice(at);
  if (!counter) return undefined;
  const standsAlone = statement?.type === 'ExpressionStatement' && block?.type === 'BlockStatement';
  return [standsAlone ? replace(statement, '') : replace(counter, '0')];
}

function loweredAsync({ name, node, ancestors: [parent] }: Reference): Edit[] | undefined {
  const runsGenerator = (callee: string | undefined): boolean =>
    callee === '__awaiter' || callee === '__async';
  if (runsGenerator(name)) return [replace(node, RUN_GENERATOR)];
  if (parent && runsGenerator(memberOf(node, parent))) return [replace(parent, RUN_GENERATOR)];
  // The compiler passes `this` on even if the function never uses it.
  if (name !== 'this' || parent?.type !== 'CallExpression') return undefined;
  const { callee } = parent;
  const last = callee.type === 'MemberExpression' ? callee.property : callee;
  return last.type === 'Identifier' && runsGenerator(last.name) ? [replace(node, 'undefined')] : undefined;
}
