import { FunctionExpressionType, jsonpath, JSONPathEnvironment, JSONPathNode, type JSONValue } from 'json-p3';
import { messageOf } from '../../base/errors.js';
import type { Json, JsonObject } from '../../json/json.js';
import { compileExpressions } from '../body/compile-expressions.js';
import type { CompileCondition, Read } from '../condition.js';
import { presence } from '../value/presence-checks.js';
import type { Scope } from '../value/scope.js';
import { isAbsent, oneOrRepeated, Unreadable } from '../value/value.js';
import { queryableView } from './queryable-json.js';
import { respellJsonPath, sizeOf } from './respell-json-path.js';

const COUNTED = /\.(?:length|size)\(\)$/;
const { ValueType, LogicalType } = FunctionExpressionType;

export const jsonPath: CompileCondition = (given, outer) => {
  const scope = { ...outer, syntax: 'json' as const, textual: false };
  return compileExpressions(given, scope, {
    name: 'jsonPath',
    holds: { ...presence(true, scope), expected: 'it to find something' },
    compile: (expression) => compileJsonPath(expression, scope),
  });
};

function compileJsonPath(expression: string, { field, context: { limits } }: Scope): Read {
  const query = compileQuery(respellJsonPath(expression.replace(COUNTED, ''), field), limits.depth);
  if (/\[\s*\?\s*\(/.test(expression))
    query.segments.flatMap(({ selectors }) => selectors).forEach(filterObjectItself);
  const counted = COUNTED.test(expression);
  const view = queryableView(limits.depth);
  return (request) => {
    const body = request.view(view);
    if (body === undefined || body instanceof Unreadable) return body;
    const { nodes } = query.query(body.plain as JSONValue);
    // `..` reaches an object both as itself and as its parent's member.
    const distinct = new Map(nodes.map((node) => [JSON.stringify(node.location), node])).values();
    const found = Array.from(distinct, ({ location, value }) =>
      counted
        ? sizeOf(value)
        : location.reduce((json, step) => (json as JsonObject)[step], request.json as Json | undefined),
    );
    return oneOrRepeated(found.filter((value) => !isAbsent(value)));
  };
}

function compileQuery(
  { query, tests }: ReturnType<typeof respellJsonPath>,
  depth: number,
): jsonpath.JSONPathQuery {
  const environment = new JSONPathEnvironment({ maxRecursionDepth: depth + 3 });
  environment.functionRegister.set('passes', {
    argTypes: [ValueType, ValueType],
    returnType: LogicalType,
    call: (value, at) => tests[at as number]?.(value === jsonpath.Nothing ? undefined : value) ?? false,
  });
  try {
    return environment.compile(query);
  } catch (error) {
    const reason = messageOf(error).replace(/ \('.*':\d+\)$/s, '');
    throw new Error(`is not valid JSONPath (${reason}); write it like $.items[?(@.price > 10)].name`);
  }
}

/** In Jayway's dialect, `$[?(@.a == 1)]` asks about the object itself; in the RFC, about its members. */
function filterObjectItself(selector: jsonpath.JSONPathSelector): void {
  if (!(selector instanceof jsonpath.selectors.FilterSelector)) return;
  const members = selector.resolve.bind(selector);
  selector.resolve = (node) => {
    const { value, location, root } = node;
    const isObject = typeof value === 'object' && value !== null && !Array.isArray(value);
    return isObject && members(new JSONPathNode([value], location, root)).length > 0 ? [node] : members(node);
  };
}
