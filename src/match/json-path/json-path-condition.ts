import type { JSONValue } from 'json-p3';
import type { Json, JsonObject } from '../../json/json.js';
import { compileExpressions } from '../body/compile-expressions.js';
import type { CompileCondition, Read } from '../condition.js';
import { compileRegex } from '../regex/compile-regex.js';
import { presence } from '../value/presence-checks.js';
import type { Scope } from '../value/scope.js';
import { isAbsent, oneOrRepeated, Unreadable } from '../value/value.js';
import { compileQuery } from './compile-query.js';
import { queryableView } from './queryable-json.js';
import { sizeOf } from './respell-json-path.js';

const COUNTED = /\.(?:length|size)\(\)$/;

export const jsonPath: CompileCondition = (given, outer) => {
  const scope = { ...outer, syntax: 'json' as const, textual: false };
  return compileExpressions(given, scope, {
    name: 'jsonPath',
    holds: { ...presence(true, scope), expected: 'it to find something' },
    compile: (expression) => compileJsonPath(expression, scope),
  });
};

function compileJsonPath(expression: string, { field, context: { limits } }: Scope): Read {
  const regexTest = (source: string) => compileRegex(source, field, false).test;
  const query = compileQuery(expression.replace(COUNTED, ''), limits.depth, regexTest);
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
