import type * as TraceMapping from '@jridgewell/trace-mapping';
import type * as Acorn from 'acorn';
import type * as Sucrase from 'sucrase';
import { messageOf, type Position, TextSyntaxError } from '../../base/errors.js';
import { lazyModule } from '../../base/lazy-module.js';

const acorn = lazyModule<typeof Acorn>('acorn');
const sucrase = lazyModule<typeof Sucrase>('sucrase');
const traceMapping = lazyModule<typeof TraceMapping>('@jridgewell/trace-mapping');

export interface Stripped {
  code: string;
  /** Where a position in `code` is in the source. */
  toSource: (position: Position) => Position;
}

/** Removes TypeScript's types, keeping every line where it is. @throws TextSyntaxError */
export function stripTypes(source: string, { asCommonJs }: { asCommonJs: boolean }): Stripped {
  const transforms: Sucrase.Transform[] = asCommonJs ? ['typescript', 'imports'] : ['typescript'];
  const options = { transforms, disableESTransforms: true };
  let map: TraceMapping.TraceMap | undefined;
  const toSource = ({ line, column }: Position): Position => {
    const { TraceMap, originalPositionFor } = traceMapping();
    // Only a fault needs the source map, so it is made by a second run.
    const withMap = { ...options, filePath: 'source', sourceMapOptions: { compiledFilename: 'code' } };
    map ??= new TraceMap(sucrase().transform(source, withMap).sourceMap as TraceMapping.SourceMapInput);
    return { line, column: (originalPositionFor(map, { line, column: column - 1 }).column ?? 0) + 1 };
  };
  try {
    return { code: sucrase().transform(source, options).code, toSource };
  } catch (error) {
    throw syntaxError(error, source);
  }
}

/** Turns an ES module without types into CommonJS, keeping every line where it is. */
export const toCommonJs = (source: string): string =>
  sucrase().transform(source, { transforms: ['imports'], disableESTransforms: true }).code;

/** @throws TextSyntaxError */
export function parseJavaScript(code: string, options: Partial<Acorn.Options> = {}): Acorn.Program {
  try {
    // eslint-scope needs the ranges.
    return acorn().parse(code, { ecmaVersion: 'latest', sourceType: 'module', ranges: true, ...options });
  } catch (error) {
    throw syntaxError(error, code);
  }
}

/** The parsers differ in how they count lines and columns, but all give an offset. */
function syntaxError(error: unknown, text: string): TextSyntaxError {
  const { pos = 0 } = error as { pos?: number };
  const message = messageOf(error);
  // Acorn points just inside a regular expression.
  return syntaxErrorAt(text, message.startsWith('Invalid regular expression') ? pos - 1 : pos, message);
}

export function syntaxErrorAt(text: string, offset: number, message: string): TextSyntaxError {
  const { line, column } = positionAt(text, offset);
  return new TextSyntaxError(message.replace(/\.? \(\d+:\d+\)$/, ''), line, column);
}

export function positionAt(text: string, offset: number): Position {
  const lines = text.slice(0, offset).split('\n');
  return { line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
}
