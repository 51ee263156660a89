import { Compile, Helper, parse } from 'velocityjs';
import { templateModel } from './built-ins.js';
import { callMethod, isTrue, itemsOf, propertyOf } from './java-methods.js';
import { calculate, compare, decimal } from './java-numbers.js';
import { javaText } from './java-values.js';
import type { TemplateRequest } from './template-request.js';
import { velocityTools } from './velocity-tools.js';

type Node = ReturnType<typeof parse>[number];
type Reference = Extract<Node, { type: 'references' }>;
type Step = NonNullable<Reference['path']>[number];

/** What is used of the library's renderer, whose own declarations call every value a string. */
interface Renderer {
  readonly asts: Node[];
  readonly contextId: string;
  readonly runState: { break: boolean };
  render(model: object, directives: object): string;
  renderAstList(nodes: Node[], contextId?: string): string;
  evalStr(template: string): string;
  getBlock(block: Node[]): string;
  getLiteral(literal: Node): unknown;
  getExpression(node: Node): unknown;
  getReferences(reference: Reference, isPrinted?: boolean): unknown;
}

const Renderer = Compile as unknown as new (nodes: Node[]) => Renderer;

/** A node for a value that has been worked out already. */
const known = (value: unknown): never => ({ type: 'known', value }) as never;

/** velocityjs computes as JavaScript does. This gives it Java's values, operators and truth. */
class JavaVelocity extends Renderer {
  override getLiteral(literal: Node): unknown {
    const { type, value } = literal as { type: string; value: string };
    if (type === 'known') return value;
    if (type === 'math') return this.getExpression(literal);
    return type === 'decimal' ? decimal(Number(value)) : super.getLiteral(literal);
  }

  override getReferences(reference: Reference, isPrinted?: boolean): unknown {
    const value: unknown = super.getReferences(reference, false);
    if (!isPrinted) return value;
    if (value !== undefined && value !== null) return javaText(value);
    return reference.leader === '$!' ? '' : Helper.getRefText(reference);
  }

  getAttributes(step: Step, value: unknown): unknown {
    if (value === undefined || value === null) return undefined;
    if (step.type === 'property') return propertyOf(value, step.id);
    return step.type === 'index'
      ? callMethod(value, 'get', [this.#indexIn(value, step.id)])
      : callMethod(
          value,
          step.id,
          (step.args || []).map((each) => this.getLiteral(each)),
        );
  }

  override getExpression(node: Node): unknown {
    if (node.type !== 'math') return this.getLiteral(node);
    const operand = (at: number): unknown => this.getExpression(node.expression[at] as Node);
    const { operator } = node;
    if (operator === 'parenthesis') return operand(0);
    if (operator === 'not') return !isTrue(operand(0));
    if (operator === '&&') return isTrue(operand(0)) && isTrue(operand(1));
    if (operator === '||') return isTrue(operand(0)) || isTrue(operand(1));
    if (operator === 'minus') return calculate('-', 0, operand(0));
    return (/[<>=]/.test(operator) ? compare : calculate)(operator, operand(0), operand(1));
  }

  override getBlock(block: Node[]): string {
    const [head, ...body] = block;
    if (head?.type === 'foreach' && 'from' in head)
      return super.getBlock([{ ...head, from: known(itemsOf(this.getLiteral(head.from as Node))) }, ...body]);
    if ((head?.type as string) === 'ifnull') {
      const [tested] = (head as unknown as { args: Node[] }).args;
      return (tested && this.getLiteral(tested)) == null ? this.renderAstList(body, this.contextId) : '';
    }
    const not = (node: Node): Node => ({ type: 'math', operator: 'not', expression: [node] }) as Node;
    const tested = (node: Node): Node =>
      node.type === 'if' || node.type === 'elseif' ? { ...node, condition: not(not(node.condition)) } : node;
    return super.getBlock(block.map(tested));
  }

  /** `#break` ends the turn at once. */
  override renderAstList(nodes: Node[] = this.asts, contextId?: string): string {
    let text = super.renderAstList([], contextId);
    for (const node of nodes) if (!this.runState.break) text += super.renderAstList([node], contextId);
    return text;
  }

  #indexIn(value: unknown, index: Node): unknown {
    const key = this.getLiteral(index);
    return Array.isArray(value) && typeof key === 'number' && key < 0 ? value.length + key : key;
  }
}

function readsFiles(): never {
  throw new Error(
    '#parse and #include are not supported, since a template reads no files; write the text here',
  );
}

export function renderVelocity(request: TemplateRequest, template: string): string {
  const velocity = new JavaVelocity(parse(template, { ifnull: true }));
  return velocity.render(Object.assign(templateModel(request), velocityTools()), {
    parse: readsFiles,
    include: readsFiles,
    evaluate: (text: unknown) => velocity.evalStr(javaText(text)),
  });
}
