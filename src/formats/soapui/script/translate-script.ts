import type { Expression, ExpressionOf, Variable } from '../../groovy/ast.js';
import { textOf } from '../../groovy/checks.js';
import { ClosureWriter } from '../../groovy/closure-writer.js';
import { Scope } from '../../groovy/scope.js';
import { alignLines } from '../../groovy/source-lines.js';
import { refuse } from '../../groovy/token.js';
import { Vocabulary } from '../../groovy/vocabulary.js';
import { EXTENSIONS } from '../runtime/extensions.js';
import { methodKey, splitScript } from './split-script.js';

/** The variables that SoapUI gives each kind of script. An expansion also has the properties of its context. */
const BINDINGS = {
  start: ['context', 'log', 'mockRunner'],
  onRequest: ['context', 'log', 'mockRunner', 'mockRequest'],
  afterRequest: ['context', 'log', 'mockRunner', 'mockResult'],
  dispatch: ['context', 'log', 'requestContext', 'mockRequest', 'mockOperation'],
  response: ['context', 'log', 'requestContext', 'mockContext', 'mockRequest', 'mockResponse'],
  expansion: [],
};

export type ScriptKind = keyof typeof BINDINGS;

/**
 * Gives a function expression of `$groovy` and of `$variable`, which gives a variable's value by its name.
 * @throws TextSyntaxError
 */
export function translateScript(source: string, kind: ScriptKind, language = 'Groovy'): string {
  if (language !== 'Groovy') throw new Error(`it is written in ${language}, and only Groovy is translated`);
  const { imports, methods, body } = splitScript(source);
  const vocabulary = new Vocabulary(imports, EXTENSIONS);
  const given = new Set<string>(BINDINGS[kind]);
  const shared = new Set(methods.keys());
  visit([body, ...methods.values()], false, (node, isInsideWith) => {
    refuseOutside(node);
    if (node.kind === 'call' && node.target.kind === 'name') {
      const key = methodKey(node.target.name, node.args.length);
      if (methods.has(key)) node.target.name = key;
    }
    if (node.kind === 'assign' && node.target.kind === 'name' && !isInsideWith) shared.add(node.target.name);
    if (
      kind === 'expansion' &&
      node.kind === 'name' &&
      !vocabulary.hasClass(node.name) &&
      !NO_VARIABLE.test(node.name)
    )
      given.add(node.name);
  });

  const names = [...new Set([...given, ...shared])];
  const writer = new ScriptWriter(vocabulary, names);
  const variables = names.map(
    (name) => `let ${Scope.identifier(name)} = ${given.has(name) ? `$variable("${name}")` : 'null'};`,
  );
  // Each method is evaluated apart, so that it keeps its own line numbers.
  const definitions = [...methods].map(
    ([key, method]) => `${Scope.identifier(key)} = eval(${JSON.stringify(labelled(writer.write(method)))});`,
  );
  const main = writer.write(body);
  writer.finish();
  return labelled(
    `(($groovy, $variable) => {"use strict"; ${variables.join('')}${definitions.join('')} return ${main}();})`,
  );
}

const labelled = (code: string): string => `${alignLines(code)}\n//# sourceURL=groovy-script`;

/** The line of the script at which its translation threw. */
export const lineOf = (error: Error): string | undefined =>
  /groovy-script:(\d+)/.exec(error.stack ?? '')?.[1];

/** Members that only a script which reaches outside its mock uses. */
function refuseOutside(node: Expression): void {
  if (node.kind !== 'method' && node.kind !== 'property') return;
  const name = textOf(node.name) ?? '';
  const isSql = /^(?:registerJdbcDriver|firstRow|eachRow|rows|execute(?:Insert|Update)?)$/.test(name);
  if (
    isSql &&
    node.kind === 'method' &&
    node.args.some(({ kind }) => ['constant', 'template'].includes(kind))
  )
    refuse(node, `SQL, as in ${name}(),`, 'a script cannot reach a database, so keep the data in context');
  if (/^(?:testSuites|getTestSuiteByName)$/.test(name))
    refuse(node, 'a test suite', 'use project properties');
  if (/^(?:projectPath|getProjectPath)$/.test(name))
    refuse(node, "the project's folder", 'a script cannot read files, so put their text into a response');
}

/** Packages, classes that we lack, and the functions of every script. */
const NO_VARIABLE = /^(?:javax?|groovy|org|com|sleep|print(?:ln)?|[A-Z][a-z]\w*)$/;

function visit(
  value: unknown,
  isInsideWith: boolean,
  see: (node: Expression, isInsideWith: boolean) => void,
): void {
  if (typeof value !== 'object' || value === null) return;
  const node = value as Expression;
  see(node, isInsideWith);
  const isWith = node.kind === 'method' && ['with', 'tap'].includes(textOf(node.name) ?? '');
  for (const child of Object.values(value)) visit(child, isInsideWith || isWith, see);
}

/** A name that is not declared belongs to the whole script, and a declaration may hide it. */
class ScriptScope extends Scope {
  #isDeclaring = false;

  constructor(private readonly shared: readonly string[]) {
    super();
  }

  override find(name: string): Variable | undefined {
    const isShared = !this.#isDeclaring && this.shared.includes(name);
    return super.find(name) ?? (isShared ? { name, line: 1, column: 1 } : undefined);
  }

  override declare(variable: Variable): string {
    this.#isDeclaring = true;
    const identifier = super.declare(variable);
    this.#isDeclaring = false;
    return identifier;
  }
}

class ScriptWriter extends ClosureWriter {
  protected override readonly scope: Scope;
  /** No parameter is TouK's request. */
  protected override request = { name: '', line: 1, column: 1 };

  constructor(vocabulary: Vocabulary, shared: readonly string[]) {
    super(vocabulary);
    this.scope = new ScriptScope(shared);
  }

  write(node: ExpressionOf<'closure'>): string {
    return this.closure(node);
  }

  finish(): void {
    this.checkBuilderUses();
  }
}
