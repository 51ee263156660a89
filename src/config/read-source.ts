import { extname } from 'node:path';
import type { FileReader, Reading, SourceDocument, SourceFile } from '../compat/file-reader.js';
import { READERS } from '../compat/readers.js';
import { decodeFile } from '../model/charset.js';
import { flattenErrors, messageOf, type Problem, Refusal, TextSyntaxError } from '../model/errors.js';
import { isRecord } from '../model/json.js';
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
  let documents: readonly SourceDocument[] | undefined;
  let syntaxError: unknown;
  const source: SourceFile = {
    ...place,
    text,
    documents() {
      try {
        documents ??= /^\s*<[^<]/.test(text) ? [] : parseDocuments(text, extension);
      } catch (error) {
        [documents, syntaxError] = [[], error];
      }
      return documents;
    },
  };

  if (text.trim() === '' && !preferred?.detects(source)) {
    const remedy =
      extension === '.wsdl' ? 'save the WSDL again' : 'write "mocks: []" if it should hold no mocks';
    throw new Error(`the file is empty; ${remedy}`);
  }
  const reader = [preferred, ...ALL_READERS].find((candidate) => candidate?.detects(source));
  if (reader === nativeReader) return { ...(await reader.read(source)), nativeDocuments: documents };
  if (reader) return reader.read(source);
  if (extension === '.groovy') return { mocks: [], notMocks: 'unknown' };
  if (syntaxError) throw syntaxError;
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
