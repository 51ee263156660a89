import type { Extension } from '../../runtime/extension.js';
import { groovyText, JavaObject, type Methods, needText, wrongArgument } from '../../runtime/values.js';

export class StringWriter extends JavaObject {
  readonly kind = 'StringWriter';
  text = '';

  override operate(symbol: string, right: unknown): this | undefined {
    if (symbol !== '<<') return undefined;
    this.text += groovyText(right);
    return this;
  }

  toString(): string {
    return this.text;
  }
}

/** Tells a MarkupBuilder how to lay its lines out. */
export class IndentPrinter extends JavaObject {
  readonly kind = 'IndentPrinter';

  constructor(
    readonly writer: StringWriter,
    readonly indent = '  ',
    readonly lineBreak = '\n',
  ) {
    super();
  }

  toString(): string {
    return this.kind;
  }
}

export const needWriter = (value: unknown): StringWriter =>
  value instanceof StringWriter ? value : wrongArgument('a StringWriter', value);

const WRITER_METHODS: Methods<StringWriter> = {
  append: (self, value) => self.operate('<<', value),
  write: (self, value) => void self.operate('<<', needText(value)),
  flush: () => null,
  close: () => null,
};

export const WRITERS: Extension = {
  classes: {
    'java.io.StringWriter': { methods: { new: () => new StringWriter() } },
    'java.io.PrintWriter': { methods: { new: needWriter } },
    'groovy.util.IndentPrinter': {
      methods: {
        new: (writer, indent, breaksLines) =>
          new IndentPrinter(needWriter(writer), needText(indent ?? '  '), breaksLines === false ? '' : '\n'),
      },
    },
  },
  methods: { StringWriter: WRITER_METHODS, IndentPrinter: {} },
};
