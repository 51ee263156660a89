import type { Expression, ExpressionOf, Statement, StatementOf, Variable } from './ast.js';
import { positionOf } from './ast.js';
import { ExpressionWriter } from './expression-writer.js';
import { Scope } from './scope.js';
import { fromLine } from './source-lines.js';
import { fail } from './token.js';

const ZERO_VALUES: Record<string, string> = { int: '0', long: '0', double: '0', boolean: 'false' };
const WIDENED_PARAMETERS = ['long', 'double', 'Long', 'Double', 'BigDecimal'];

/** Writes closures and their statements. With `isLast`, a statement gives the closure its result. */
export class ClosureWriter extends ExpressionWriter {
  #jumps: readonly string[] = [];

  /** An expression whose value is the closure that takes the request. */
  script(node: ExpressionOf<'closure'>): string {
    if (node.parameters && node.parameters.length !== 1) {
      fail(node, 'the closure must take one parameter, the request; begin it with { req ->');
    }
    const closure = this.closure(node);
    this.checkBuilderUses();
    const shared = [...this.scope.undeclared].map((name) => Scope.identifier(name));
    return shared.length > 0 ? `((${shared.join(', ')}) => ${closure})()` : closure;
  }

  protected closure(node: ExpressionOf<'closure'>): string {
    const parameters: Variable[] = node.parameters ?? [{ ...positionOf(node), name: 'it' }];
    this.request ??= parameters[0];
    this.closures.push(node);
    const code = this.scope.within(() => {
      // A parameter's type only selects calls in Groovy, and may be any class; a number widens to it.
      for (const parameter of parameters)
        if (!WIDENED_PARAMETERS.includes(parameter.type ?? '')) delete parameter.type;
      const names = parameters.map((parameter) => this.scope.declare(parameter));
      const widen = parameters.map((each, index) =>
        each.type ? `${names[index]} = ${this.stored(each, names[index] ?? '')};` : '',
      );
      const body = this.#allowing([], () => this.#statements(node.body, true));
      return `((${names.join(', ')}) => {${widen.join('')}${body} return null;})`;
    });
    this.closures.pop();
    return code;
  }

  #allowing(jumps: readonly string[], write: () => string): string {
    const outer = this.#jumps;
    this.#jumps = jumps;
    const code = write();
    this.#jumps = outer;
    return code;
  }

  #statements(nodes: readonly Statement[], isLast: boolean): string {
    return nodes
      .map((node, index) => fromLine(node, this.#statement(node, isLast && index === nodes.length - 1)))
      .join(' ');
  }

  #block(nodes: readonly Statement[], isLast: boolean): string {
    return this.scope.within(() => `{${this.#statements(nodes, isLast)}}`);
  }

  #loopBody(nodes: readonly Statement[]): string {
    return this.#allowing(['break', 'continue'], () => this.#block(nodes, false));
  }

  #statement(node: Statement, isLast: boolean): string {
    switch (node.kind) {
      case 'expression':
        return `${isLast ? 'return ' : ''}(${this.#effect(node.expression)});`;
      case 'declare': {
        const code = node.variables.map(({ variable, value }) =>
          this.#declare(
            variable,
            value ? this.expression(value) : (ZERO_VALUES[variable.type ?? ''] ?? 'null'),
          ),
        );
        const last = Scope.identifier(node.variables.at(-1)?.variable.name ?? '');
        return code.join(' ') + (isLast ? ` return ${last};` : '');
      }
      case 'unpack': {
        const whole = `unpacked${node.line}_${node.column}`;
        const value = this.expression(node.value);
        const parts = node.variables.map((variable, index) =>
          this.#declare(variable, `$groovy.getAt(${whole}, ${index})`),
        );
        return `const ${whole} = ${value}; ${parts.join(' ')}${isLast ? ` return ${whole};` : ''}`;
      }
      case 'if':
        return `if (${this.condition(node.test)}) ${this.#block(node.whenTrue, isLast)} else ${this.#block(node.whenFalse, isLast)}`;
      case 'loop':
        return this.scope.within(() => {
          const start = node.start ? this.#statement(node.start, false) : '';
          const test = node.test ? this.condition(node.test) : '';
          return `{${start} for (; ${test}; ${node.update ? this.expression(node.update) : ''}) ${this.#loopBody(node.body)}}`;
        });
      case 'forIn':
        return this.scope.within(() => {
          const source = this.expression(node.source);
          // All rounds share the one variable, which shows in a closure that outlives its round.
          const name = this.scope.declare(node.variable);
          const round = `${name} = ${this.stored(node.variable, 'item')}; ${this.#loopBody(node.body)}`;
          return `{const items = $groovy.items(${source}); {let ${name}; for (const item of items) {${round}}}}`;
        });
      case 'switch':
        return this.#switch(node, isLast);
      case 'try':
        return this.#try(node, isLast);
      case 'throw':
        return `throw $groovy.thrown(${this.expression(node.value)});`;
      case 'return':
        return `return (${node.value ? this.expression(node.value) : 'null'});`;
      case 'assert':
        return `$groovy.assert(${this.expression(node.test)}, () => ${node.message ? this.expression(node.message) : 'null'});`;
      case 'break':
      case 'continue':
        return this.#jumps.includes(node.kind)
          ? `${node.kind};`
          : fail(node, `"${node.kind}" is outside a loop; in a closure, use return`);
    }
  }

  #declare(variable: Variable, value: string): string {
    return `let ${this.scope.declare(variable)} = ${this.stored(variable, value)};`;
  }

  /** As a statement, `name = value` may bring a new variable into being. */
  #effect(node: Expression): string {
    if (
      node.kind !== 'assign' ||
      node.operator ||
      node.target.kind !== 'name' ||
      this.scope.find(node.target.name) ||
      this.isInsideWith
    ) {
      return this.expression(node);
    }
    const value = this.expression(node.value);
    this.scope.declareByAssignment(node.target);
    return `${Scope.identifier(node.target.name)} = ${value}`;
  }

  #try({ body, catches, always }: StatementOf<'try'>, isLast: boolean): string {
    const attempt = this.#block(body, isLast);
    const clauses = catches.map(({ types, variable, body }) =>
      this.scope.within(() => {
        const tests = types.map(
          (type) => `$groovy.isInstance(exception, "${this.names.type(variable, type)}")`,
        );
        return `if (${tests.join(' || ')}) {${this.#declare(variable, 'exception')} ${this.#block(body, isLast)}} else `;
      }),
    );
    const handler = `const exception = $groovy.caught(error); ${clauses.join('')}throw error;`;
    return `try ${attempt} catch (error) {${handler}} finally ${this.#block(always, false)}`;
  }

  /** A case gives the result when it ends in `break` or is the last one; any other falls through. */
  #switch({ subject, cases }: StatementOf<'switch'>, isLast: boolean): string {
    const value = this.expression(subject);
    const code = cases.map(({ test, body }, index) => {
      const label = test ? `case ${this.#caseTest(test)}` : 'default';
      const breaks = body.at(-1)?.kind === 'break';
      const givesResult = isLast && (breaks || index === cases.length - 1);
      const block = this.#allowing([...this.#jumps, 'break'], () =>
        this.#block(breaks ? body.slice(0, -1) : body, givesResult),
      );
      return `${label}: ${block}${breaks ? ' break;' : ''}`;
    });
    return `{const subject = ${value}; switch (true) {${code.join(' ')}}}`;
  }

  #caseTest(test: Expression): string {
    const type = this.className(test);
    if (type) return `$groovy.isInstance(subject, "${this.names.type(test, type)}")`;
    return `$groovy.isCase(${this.expression(test)}, subject)`;
  }
}
