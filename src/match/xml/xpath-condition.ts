import { compileExpressions } from '../body/compile-expressions.js';
import type { CompileCondition, Read } from '../condition.js';
import type { Check } from '../value/check.js';
import { isAbsent } from '../value/value.js';
import { loosenXPath } from './loosen-xpath.js';

const holds: Check = {
  expected: 'it to find something, or be true',
  test: (value) => !isAbsent(value) && value !== false && value !== 0,
};

const notHere: Read = () => {
  throw new Error('an XPath is evaluated only in a worker');
};

export const xpath: CompileCondition = (given, scope) =>
  compileExpressions(given, scope, {
    name: 'xpath',
    holds,
    async compile(expression) {
      const { context, namespaces } = scope;
      const inner = /^markup\((.*)\)$/s.exec(expression)?.[1];
      const loosened = loosenXPath(inner ?? expression, namespaces);
      if (context.inWorker)
        return (await import('./compile-xpath.js')).compileXPath(
          loosened,
          namespaces,
          context.limits.depth,
          inner !== undefined,
        );
      context.checkInWorker();
      return notHere;
    },
  });
