import Mustache from 'mustache';
import { stringifyJson } from '../../../json/json.js';
import { templateModel } from './built-ins.js';
import { entriesOf, isMap, javaText, MapEntry, own } from './java-values.js';
import { jsonPathIn } from './json-path.js';
import type { TemplateRequest } from './template-request.js';
import { xPathIn } from './xml-tool.js';

type Token = [kind: string, name: string, start: number, end: number, children: string[][]];

/** A place in a list, from 1. */
interface Turn {
  index: number;
  count: number;
}

/** Looks names up as JMustache does, with MockServer's additions for maps. */
class JavaContext extends Mustache.Context {
  constructor(
    private readonly value: unknown,
    private readonly outer?: JavaContext,
    private readonly turn: Turn | undefined = outer?.turn,
  ) {
    super(value, outer);
  }

  override lookup(name: string): unknown {
    const { index = 0, count } = this.turn ?? {};
    if (name === 'this' || name === '.') return this.value;
    if (name === '-index') return index;
    if (name === '-first') return index === 1;
    if (name === '-last') return index === count;
    const whole = this.#inScope(name);
    if (whole !== undefined || !name.includes('.')) return whole;
    const [first = '', ...rest] = name.split('.');
    return rest.reduce(memberOf, this.lookup(first));
  }

  #inScope(name: string): unknown {
    const found = memberOf(this.value, name);
    return found === undefined && this.outer ? this.outer.#inScope(name) : found;
  }
}

function memberOf(value: unknown, name: string): unknown {
  if (value instanceof MapEntry) return own({ key: value.key, value: value.value }, name);
  if (typeof value === 'string') {
    if (name === 'length') return value.length;
    if (name === 'toUpperCase' || name === 'toLowerCase' || name === 'trim') return value[name]();
    return /^(empty|isEmpty)$/.test(name) ? value === '' : undefined;
  }
  if (Array.isArray(value))
    return /^\d+$/.test(name)
      ? value[Number(name)]
      : own({ size: value.length, empty: value.length === 0, isEmpty: value.length === 0 }, name);
  if (!isMap(value)) return undefined;
  if (Object.hasOwn(value, name)) return value[name];
  if (name === 'entrySet') return entriesOf(value);
  return name === 'keySet' ? Object.keys(value) : name === 'values' ? Object.values(value) : undefined;
}

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  "'": '&#39;',
  '"': '&quot;',
  '<': '&lt;',
  '>': '&gt;',
  '`': '&#x60;',
  '=': '&#x3D;',
};

/** What a JSONPath has found as a list, which its library prints as JSON. */
const jsonLists = new WeakSet<object>();

class JavaWriter extends Mustache.Writer {
  override unescapedValue(token: string[], context: Mustache.Context): string {
    const value: unknown = context.lookup(token[1] ?? '') ?? '';
    return jsonLists.has(value as object) ? stringifyJson(value).replaceAll('/', '\\/') : javaText(value);
  }

  override escapedValue(token: string[], context: Mustache.Context): string {
    return this.unescapedValue(token, context).replace(/[&'"<>`=]/g, (found) => ENTITIES[found] ?? found);
  }

  override renderSection(token: string[], context: Mustache.Context): string {
    const [, name, , , children] = token as unknown as Token;
    const outer = context as JavaContext;
    const value = outer.lookup(name);
    const within = (inner: JavaContext): string => this.renderTokens(children, inner);
    if (typeof value === 'function') return (value as (text: string) => string)(within(outer));
    if (Array.isArray(value))
      return value
        .map((item, at) => within(new JavaContext(item, outer, { index: at + 1, count: value.length })))
        .join('');
    return value ? within(value === true ? outer : new JavaContext(value, outer)) : '';
  }

  override renderPartial(token: string[]): string {
    throw new Error(`the partial "${token[1]}" cannot be loaded, as in MockServer; write its text here`);
  }
}

export function renderMustache(request: TemplateRequest, template: string): string {
  const model = templateModel(request);
  model.xPath = (expression: string) => xPathIn(request.body, expression);
  model.jsonPath = (expression: string) => {
    const found = jsonPathIn(request.body, expression);
    if (Array.isArray(found)) jsonLists.add(found);
    if (found !== undefined) model.jsonPathResult = found;
    return '';
  };
  const writer = new JavaWriter();
  return writer.renderTokens(writer.parse(template) as string[][], new JavaContext(model));
}
