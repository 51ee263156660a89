import { extname } from 'node:path';
import type { FileReader, Reading, SourceDocument, SourceFile } from './source-file.js';
import { LOOSE_SYNTAXES } from '../formats/loose-syntaxes.js';
import { READERS } from '../server/formats.js';
import { decodeFile } from '../http/charset.js';
import { flattenErrors, messageOf, type Problem, Refusal, TextSyntaxError } from '../base/errors.js';
import { isRecord } from '../json/json.js';
import { parseDocuments } from './documents/parse-documents.js';
import { findTruncation } from './dump/dump-guard.js';
import { nativeReader, resemblesMocks } from './native-reader.js';

export interface SourceReading extends Reading {
  /** Set when the text is sound but holds no mocks in any format: a schema or the like, or anything else. */
  notMocks?: 'known-data' | 'unknown';
  /** Set for a native file. */
  nativeDocuments?: readonly SourceDocument[];
}

const ALL_READERS: readonly FileReader[] = [
  ...READERS.filter(({ ownSyntax }) => ownSyntax),
  nativeReader,
  ...READERS.filter(({ ownSyntax }) => !ownSyntax),
];

export const UNKNOWN_FORMAT =
  'found no mocks in a known format; a native file has a "mocks:" list, and the other formats are ' +
  READERS.map(({ format }) => format).join(', ');

/** Detects the format of one text and reads it. Whatever is wrong comes back as problems. */
export async function readSource(
  content: string | Buffer,
  place: Omit<SourceFile, 'text' | 'documents'>,
  preferred?: FileReader,
): Promise<SourceReading> {
  try {
    const text = typeof content === 'string' ? content.replace(/^\ufeff/, '') : decodeFile(content);
    return await readText(text, place, preferred);
  } catch (error) {
    return { mocks: [], problems: toProblems(error).map((problem) => withoutOwnPath(problem, place.path)) };
  }
}

/** A WSDL's faults begin with the file that they lie in, which need not be said twice. */
function withoutOwnPath(problem: Problem, path: string | undefined): Problem {
  if (path === undefined || !problem.message.startsWith(`${path}:`)) return problem;
  const [, line, column, message = ''] =
    /^(?:(\d+)(?::(\d+))?:?)? ?(.*)$/s.exec(problem.message.slice(path.length + 1)) ?? [];
  return { ...problem, line: Number(line) || undefined, column: Number(column) || undefined, message };
}

async function readText(
  text: string,
  place: Omit<SourceFile, 'text' | 'documents'>,
  preferred: FileReader | undefined,
): Promise<SourceReading> {
  const truncation = findTruncation(text);
  if (truncation) return { mocks: [], problems: [truncation] };

  const extension = extname(place.path ?? '').toLowerCase();
  const written = toSource(text, place, extension);
  for (const syntax of LOOSE_SYNTAXES) {
    if (!syntax.mayBe(text, extension, () => written.documents().length > 0)) continue;
    const standard = syntax.toStandard(text.replace(/\r\n?/g, '\n'));
    const rewritten = toSource(standard.text, place, syntax.extension);
    if (syntax.reader.detects(rewritten) && !nativeReader.detects(rewritten)) {
      const reading = await readFormat(rewritten, extension, preferred);
      return { ...reading, warnings: [...standard.warnings, ...(reading.warnings ?? [])] };
    }
    // The first fault as it is written may be none to that system.
    if (written.documents().length === 0) written.syntaxError = rewritten.syntaxError ?? written.syntaxError;
  }
  return readFormat(written, extension, preferred);
}

interface ParsedSource extends SourceFile {
  /** Why `documents` gave none. */
  syntaxError?: unknown;
}

function toSource(
  text: string,
  place: Omit<SourceFile, 'text' | 'documents'>,
  extension: string,
): ParsedSource {
  let documents: readonly SourceDocument[] | undefined;
  const source: ParsedSource = {
    ...place,
    text,
    documents() {
      try {
        documents ??= /^\s*<[^<]/.test(text) ? [] : parseDocuments(text, extension);
      } catch (error) {
        [documents, source.syntaxError] = [[], error];
      }
      return documents;
    },
  };
  return source;
}

async function readFormat(
  source: ParsedSource,
  extension: string,
  preferred: FileReader | undefined,
): Promise<SourceReading> {
  if (source.text.trim() === '' && !preferred?.detects(source)) {
    const remedy =
      extension === '.wsdl' ? 'save the WSDL again' : 'write "mocks: []" if it should hold no mocks';
    throw new Error(`the file is empty; ${remedy}`);
  }
  const reader = [preferred, ...ALL_READERS].find((candidate) => candidate?.detects(source));
  if (reader === nativeReader) return { ...(await reader.read(source)), nativeDocuments: source.documents() };
  if (reader) return reader.read(source);
  if (extension === '.groovy') return { mocks: [], notMocks: 'unknown' };
  if (source.syntaxError) throw source.syntaxError;
  const values = source.documents().map(({ value }) => value);
  if (values.some(resemblesMocks)) return nativeReader.read(source);
  const isEmptyList =
    values.length > 0 && values.every((value) => Array.isArray(value) && value.length === 0);
  if (isEmptyList) return { mocks: [] };
  return { mocks: [], notMocks: values.some(isSchema) ? 'known-data' : 'unknown' };
}

function isSchema(value: unknown): boolean {
  if (!isRecord(value)) return false;
  if (typeof value.$schema === 'string') return value.$schema.includes('json-schema.org');
  return (
    ['openapi', 'swagger', '$defs'].some((key) => key in value) || ('type' in value && 'properties' in value)
  );
}

function toProblems(thrown: unknown): Problem[] {
  return flattenErrors(thrown).flatMap((error) => {
    if (error instanceof Refusal) return error.problems;
    if (error instanceof TextSyntaxError)
      return { line: error.line, column: error.column, message: error.message };
    const isTooDeep = error instanceof RangeError && error.message.includes('call stack');
    return { message: isTooDeep ? 'the data is nested too deeply; flatten it' : messageOf(error) };
  });
}
