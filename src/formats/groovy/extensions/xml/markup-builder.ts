import type { Extension } from '../../runtime/extension.js';
import { invokeOn } from '../../runtime/iteration.js';
import { JavaObject, javaText, type Methods, unsupported } from '../../runtime/values.js';
import { attributes, elementParts, escapedText, instructions, Mkp, switches } from './markup.js';
import { IndentPrinter, needWriter } from './writers.js';

/** Writes each element as it is called, on a line of its own. */
class MarkupBuilder extends JavaObject {
  readonly kind = 'MarkupBuilder';
  doubleQuotes = false;
  expandEmptyElements = false;
  omitEmptyAttributes = false;
  omitNullAttributes = false;
  #depth = 0;
  /** What was written last. A start tag lacks its `>` until it is known whether anything is in the element. */
  #last: 'nothing' | 'start tag' | 'text' | 'end tag' = 'nothing';

  readonly mkp = new Mkp({
    yield: (value) => this.#text(escapedText(javaText(value))),
    yieldUnescaped: (value) => this.#text(javaText(value)),
    comment: (value) => this.#text(`<!-- ${javaText(value)} -->`),
    pi: (targets) => this.#instructions(targets),
    xmlDeclaration: (fields) => this.#instructions(new Map([['xml', fields]])),
  });

  constructor(readonly printer: IndentPrinter) {
    super();
  }

  override methodMissing(name: string, args: unknown[]): string {
    const { named, content } = elementParts(args);
    const closure = typeof content.at(-1) === 'function' ? content.pop() : undefined;
    if (content.length > 1) unsupported(`the element ${name}`, ...args);
    const kept = [...named].filter(([, value]) =>
      value === null ? !this.omitNullAttributes : !this.omitEmptyAttributes || javaText(value) !== '',
    );
    if (this.#last === 'start tag') this.#write('>');
    if (this.#last !== 'nothing') this.#newLine();
    this.#write(`<${name}${attributes(kept, this.#quote)}`);
    this.#last = 'start tag';
    for (const value of content) this.#text(escapedText(javaText(value)));
    this.#depth++;
    if (closure) invokeOn(this, closure, [], false);
    this.#depth--;
    this.#end(name);
    return name;
  }

  toString(): string {
    throw new TypeError('a MarkupBuilder has no text of its own; use the StringWriter that it was given');
  }

  get #quote(): string {
    return this.doubleQuotes ? '"' : "'";
  }

  #end(name: string): void {
    if (this.#last === 'end tag') this.#newLine();
    if (this.#last !== 'start tag') this.#write(`</${name}>`);
    else this.#write(this.expandEmptyElements ? `></${name}>` : ' />');
    this.#last = 'end tag';
  }

  /** Groovy drops what comes before the first element. */
  #text(text: string): void {
    if (this.#last === 'start tag') {
      this.#write('>');
      this.#last = 'text';
    }
    if (this.#last !== 'nothing') this.#write(text);
  }

  #instructions(targets: unknown): void {
    for (const each of instructions(targets, this.#quote)) this.#write(each + this.printer.lineBreak);
  }

  #newLine(): void {
    this.#write(this.printer.lineBreak + this.printer.indent.repeat(this.#depth));
  }

  #write(text: string): void {
    this.printer.writer.text += text;
  }
}

const METHODS: Methods<MarkupBuilder> = {
  getMkp: (self) => self.mkp,
  ...switches('doubleQuotes', 'expandEmptyElements', 'omitEmptyAttributes', 'omitNullAttributes'),
};

export const MARKUP_BUILDER: Extension = {
  classes: {
    'groovy.xml.MarkupBuilder': {
      isBuilder: true,
      methods: {
        new: (target) =>
          new MarkupBuilder(target instanceof IndentPrinter ? target : new IndentPrinter(needWriter(target))),
      },
    },
  },
  methods: { MarkupBuilder: METHODS },
};
