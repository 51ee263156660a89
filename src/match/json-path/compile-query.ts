// This file and those that it imports also run inside the isolate, so they use no Node API.
import { FunctionExpressionType, jsonpath, JSONPathEnvironment, JSONPathNode } from 'json-p3';
import { messageOf } from '../../base/errors.js';
import { type CompileRegexTest, respellJsonPath } from './respell-json-path.js';

const { ValueType, NodesType, LogicalType } = FunctionExpressionType;

/** Takes RFC 9535 and Jayway's spellings. @throws for an expression that is neither. */
export function compileQuery(
  expression: string,
  depth: number,
  compileRegex: CompileRegexTest,
): jsonpath.JSONPathQuery {
  const { query, tests } = respellJsonPath(expression, compileRegex);
  const environment = new JSONPathEnvironment({ maxRecursionDepth: depth + 3 });
  environment.functionRegister.set('passes', {
    argTypes: [ValueType, ValueType],
    returnType: LogicalType,
    call: (value, at) => tests[at as number]?.(value === jsonpath.Nothing ? undefined : value) ?? false,
  });
  environment.functionRegister.set('list_passes', {
    argTypes: [NodesType, ValueType],
    returnType: LogicalType,
    call: (nodes, at) => tests[at as number]?.((nodes as jsonpath.JSONPathNodeList).values()) ?? false,
  });
  let compiled: jsonpath.JSONPathQuery;
  try {
    compiled = environment.compile(query);
  } catch (error) {
    const reason = messageOf(error).replace(/ \('.*':\d+\)$/s, '');
    throw new Error(`is not valid JSONPath (${reason}); write it like $.items[?(@.price > 10)].name`);
  }
  if (/\[\s*\?\s*\(/.test(expression))
    compiled.segments.flatMap(({ selectors }) => selectors).forEach(filterObjectItself);
  return compiled;
}

/**
 * In Jayway's dialect, `$[?(@.a == 1)]` asks about the object itself; in the RFC, about its members.
 * An object that has a field which the filter names is taken to be the one that is meant.
 */
function filterObjectItself(selector: jsonpath.JSONPathSelector): void {
  if (!(selector instanceof jsonpath.selectors.FilterSelector)) return;
  const members = selector.resolve.bind(selector);
  const named = Array.from(
    selector.toString().matchAll(/@(?:\.([^\s.[(),=!<>&|]+)|\[(['"])(.*?)\2\])/g),
    (found) => found[1] ?? found[3] ?? '',
  );
  selector.resolve = (node) => {
    const { value, location, root } = node;
    if (typeof value !== 'object' || value === null || Array.isArray(value)) return members(node);
    if (members(new JSONPathNode([value], location, root)).length > 0) return [node];
    return named.some((name) => Object.hasOwn(value, name)) ? [] : members(node);
  };
}
