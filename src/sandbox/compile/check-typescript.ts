// Sucrase is quick, but it drops some TypeScript unseen, and after a fault inside an arrow function it backs up
// and blames the arrow. Babel's parser does neither, so it reads the sources that fail or may hold such syntax.
import type * as Babel from '@babel/parser';
import { messageOf, type TextSyntaxError } from '../../base/errors.js';
import { lazyModule } from '../../base/lazy-module.js';
import { syntaxErrorAt } from './strip-types.js';
import { childrenOf } from './syntax-tree.js';

const babel = lazyModule<typeof Babel>('@babel/parser');

const PLUGINS: Babel.ParserPlugin[] = ['typescript', 'decorators-legacy', 'decoratorAutoAccessors'];
const HAS_USING = Number.parseInt(process.versions.node) >= 24;

/** The little that is read of Babel's nodes. */
interface Node {
  type: string;
  start: number;
  declare?: boolean;
  const?: boolean;
  isExport?: boolean;
  kind?: string;
  body?: Node | Node[];
  declaration?: Node | null;
  meta?: { name: string };
}

interface BabelError {
  pos?: number;
  reasonCode?: string;
  missingPlugin?: unknown;
}

/** The first syntax error, or else the first syntax that the sandbox cannot run. */
export function findFault(source: string): TextSyntaxError | undefined {
  try {
    return findUnsupportedIn(parse(source, false).program, source);
  } catch (error) {
    return toSyntaxError(error, source);
  }
}

/** For a source that compiled: what would be missing or fail at run time. Errors in its types do not count. */
export function findUnsupported(source: string): TextSyntaxError | undefined {
  try {
    const { program, errors } = parse(source, true);
    // Sucrase takes an undefined name in `export { … }` for a type.
    const lostExport = errors?.find(({ reasonCode }) => reasonCode === 'ModuleExportUndefined');
    return findUnsupportedIn(program, source) ?? (lostExport && toSyntaxError(lostExport, source));
  } catch (error) {
    return toSyntaxError(error, source);
  }
}

const parse = (source: string, errorRecovery: boolean): Babel.ParseResult =>
  babel().parse(source, { sourceType: 'module', plugins: PLUGINS, attachComment: false, errorRecovery });

function toSyntaxError(error: unknown, source: string): TextSyntaxError {
  const { pos = 0, reasonCode, missingPlugin } = error as BabelError;
  // This one points behind the last good token, and a semicolon is seldom what is missing.
  if (reasonCode === 'MissingSemicolon')
    return syntaxErrorAt(source, pos + source.slice(pos).search(/\S|$/), 'Unexpected token');
  if (pos >= source.trimEnd().length)
    return syntaxErrorAt(source, source.trimEnd().length, unfinished(error));
  return syntaxErrorAt(source, pos, missingPlugin ? 'Unexpected token' : messageOf(error));
}

const unfinished = (error: unknown): string => messageOf(error).replace('Unexpected token', 'Unexpected end');

function findUnsupportedIn(root: unknown, source: string, inFunction = false): TextSyntaxError | undefined {
  const node = root as Node;
  const reason = whyUnsupported(node, inFunction);
  if (reason) return syntaxErrorAt(source, node.start, reason);
  if (node.declare) return undefined;
  for (const child of childrenOf(node)) {
    const fault = findUnsupportedIn(child, source, inFunction || /Function|Method/.test(node.type));
    if (fault) return fault;
  }
  return undefined;
}

function whyUnsupported(node: Node, inFunction: boolean): string | false {
  switch (node.type) {
    case 'TSModuleDeclaration':
      return (
        holdsValues(node) && 'a namespace can hold only types here; use an object, or a module of its own'
      );
    case 'TSEnumDeclaration':
      return Boolean(node.declare && node.const) && 'this enum would have no values; remove "declare"';
    case 'TSImportEqualsDeclaration':
      return Boolean(node.isExport) && '"export import" is not supported; write "export const"';
    case 'Decorator':
      return 'decorators are not supported; call the function yourself';
    case 'ClassAccessorProperty':
      return '"accessor" is not supported; use a plain field';
    case 'AwaitExpression':
      return !inFunction && '"await" works only inside an async function';
    case 'MetaProperty':
      return node.meta?.name === 'import' && 'the sandbox has no import.meta';
    case 'VariableDeclaration':
      return (
        !HAS_USING && Boolean(node.kind?.endsWith('using')) && '"using" needs Node 24; use try and finally'
      );
    default:
      return false;
  }
}

function holdsValues(node: Node): boolean {
  if (node.declare) return false;
  if (node.type === 'TSModuleDeclaration' || node.type === 'TSModuleBlock')
    return [node.body ?? []].flat().some(holdsValues);
  if (node.declaration) return holdsValues(node.declaration);
  return !/^(TSInterfaceDeclaration|TSTypeAliasDeclaration|TSImportEqualsDeclaration|EmptyStatement)$/.test(
    node.type,
  );
}
