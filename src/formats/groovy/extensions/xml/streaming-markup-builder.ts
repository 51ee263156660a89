import { putAt } from '../../runtime/access.js';
import type { Extension } from '../../runtime/extension.js';
import { GPath } from '../../runtime/gpath.js';
import { invokeOn } from '../../runtime/iteration.js';
import {
  JavaObject,
  javaText,
  type Methods,
  needClosure,
  needMap,
  needText,
  Opaque,
} from '../../runtime/values.js';
import { attributes, elementParts, escapedText, instructions, Mkp, switches } from './markup.js';
import { declarations, type Namespaces, writeGPath } from './write-gpath.js';

class StreamingMarkupBuilder extends Opaque {
  useDoubleQuotes = false;
  expandEmptyElements = false;
  encoding?: string;
}

/** What `out << x` and its kin stand for. */
const SHORTHANDS = new Map([
  ['out', 'yield'],
  ['unescaped', 'yieldUnescaped'],
  ['comment', 'comment'],
  ['namespaces', 'declareNamespace'],
  ['pi', 'pi'],
]);

/** A name in a bound closure that is no variable: a prefix, as in `soap.Body`, or a shorthand. */
class BareName extends JavaObject {
  readonly kind = 'prefix';

  constructor(
    readonly stream: Stream,
    readonly name: string,
  ) {
    super();
  }

  override methodMissing(name: string, args: unknown[]): null {
    if (!this.stream.declares(this.name))
      throw new TypeError(`"${this.name}" is neither a variable nor a prefix of mkp.declareNamespace`);
    return this.stream.methodMissing(`${this.name}:${name}`, args);
  }

  override operate(symbol: string, right: unknown): this | undefined {
    const action = SHORTHANDS.get(this.name);
    if (symbol !== '<<' || !action) return undefined;
    this.stream.mkp.methodMissing(action, [right]);
    return this;
  }

  toString(): string {
    throw new TypeError(`"${this.name}" is not a variable here; declare it with def`);
  }
}

/** The delegate of a bound closure. */
class Stream extends JavaObject {
  readonly kind = 'StreamingMarkup';
  #text = '';
  #scope: Namespaces = new Map();
  /** Declared, and waiting for the next element. */
  #pending = new Map<string, string>();

  readonly mkp = new Mkp({
    yield: (value) => this.yield(value),
    yieldUnescaped: (value) => (this.#text += javaText(value)),
    comment: (value) => (this.#text += `<!--${javaText(value)}-->`),
    pi: (targets) => (this.#text += instructions(targets, this.#quote).join('')),
    xmlDeclaration: () => {
      const { encoding } = this.options;
      const fields = new Map([['version', '1.0'], ...(encoding ? [['encoding', encoding] as const] : [])]);
      this.#text += `<?xml${attributes(fields, this.#quote)}?>\n`;
    },
    declareNamespace: (map) => {
      for (const [prefix, uri] of needMap(map)) this.#pending.set(javaText(prefix), javaText(uri));
    },
  });

  constructor(readonly options: StreamingMarkupBuilder) {
    super();
  }

  get #quote(): string {
    return this.options.useDoubleQuotes ? '"' : "'";
  }

  declares(prefix: string): boolean {
    return this.#scope.has(prefix) || this.#pending.has(prefix);
  }

  override property(name: string): unknown {
    return name === 'mkp' ? this.mkp : new BareName(this, name);
  }

  override methodMissing(name: string, args: unknown[]): null {
    const { named, content } = elementParts(args);
    const [outer, declared] = [this.#scope, this.#pending];
    [this.#scope, this.#pending] = [new Map([...outer, ...declared]), new Map()];
    this.#text += `<${name}${this.#encoded(attributes([...named, ...declarations(declared)], this.#quote))}`;
    if (content.length === 0 && !this.options.expandEmptyElements) this.#text += '/>';
    else {
      this.#text += '>';
      this.yield(content.at(-1) ?? '');
      this.#text += `</${name}>`;
    }
    this.#scope = outer;
    return null;
  }

  yield(value: unknown): void {
    if (typeof value === 'function') invokeOn(this, value, [this], false);
    else if (value instanceof GPath) this.#text += this.#encoded(writeGPath(value, this.#quote, this.#scope));
    else this.#text += this.#encoded(escapedText(javaText(value)));
  }

  toString(): string {
    return this.#text;
  }

  /** What the encoding lacks becomes a reference. Without one, that is all beyond ASCII. */
  #encoded(text: string): string {
    const { encoding = '' } = this.options;
    if (/^utf/i.test(encoding)) return text;
    const lacking = /^iso-8859-1$/i.test(encoding) ? /[\u0100-\u{10ffff}]/gu : /\P{ASCII}/gu;
    return text.replace(lacking, (sign) => `&#x${sign.codePointAt(0)?.toString(16)};`);
  }
}

/** Its closure runs each time that the text is wanted. */
class Writable extends JavaObject {
  readonly kind = 'Writable';

  constructor(
    readonly options: StreamingMarkupBuilder,
    readonly content: unknown,
  ) {
    super();
  }

  toString(): string {
    const stream = new Stream(this.options);
    stream.yield(this.content);
    return stream.toString();
  }
}

const METHODS: Methods<StreamingMarkupBuilder> = {
  bind: (self, closure) => new Writable(self, needClosure(closure)),
  bindNode: (self, node) => new Writable(self, node),
  setEncoding: (self, name) => void (self.encoding = needText(name)),
  ...switches('useDoubleQuotes', 'expandEmptyElements'),
};

function create(options: unknown): StreamingMarkupBuilder {
  const builder = new StreamingMarkupBuilder('StreamingMarkupBuilder');
  for (const [name, value] of needMap(options ?? new Map())) putAt(builder, name, value);
  return builder;
}

export const STREAMING_MARKUP_BUILDER: Extension = {
  classes: { 'groovy.xml.StreamingMarkupBuilder': { isBuilder: true, methods: { new: create } } },
  methods: { StreamingMarkupBuilder: METHODS, Writable: {} },
};
