import { extname } from 'node:path';
import type { Format } from './format.js';
import type { Reading, SourceDocument, SourceFile } from './source-file.js';
import { decodeFile, decodeText } from '../http/charset.js';
import { flattenErrors, messageOf, type Problem, Refusal, TextSyntaxError } from '../base/errors.js';
import { isRecord } from '../json/json.js';
import { parseDocuments } from './documents/parse-documents.js';
import { findTruncation } from './dump/dump-guard.js';
import { nativeFormat, resemblesMocks } from './native-reader.js';

export interface SourceReading extends Reading {
  /** Set when the text is sound but holds no mocks in any format: a schema or the like, or anything else. */
  notMocks?: 'known-data' | 'unknown';
  /** Set for a native file. */
  nativeDocuments?: readonly SourceDocument[];
}

const LARGE_BYTES = 64 * 1024;

type Place = Omit<SourceFile, 'text' | 'documents'>;

export function unknownFormat(formats: readonly Format[]): Problem {
  const others = formats.filter((format) => format !== nativeFormat).map(({ name }) => name);
  return {
    message: `found no mocks in a known format; a native file has a "mocks:" list, and the other formats are ${others.join(', ')}`,
  };
}

/** Reads one text with `preferred`, or else the first of `formats` that detects it. Faults come back as problems. */
export async function readSource(
  content: string | Buffer,
  place: Place,
  formats: readonly Format[],
  preferred?: Format,
): Promise<SourceReading> {
  try {
    if (typeof content !== 'string' && content.length > LARGE_BYTES) {
      // A description is read when its mock is compiled, so here its start is enough, if that shows what it is.
      const start = toSource(decodeText(content.subarray(0, LARGE_BYTES)), place, '');
      const format = formats.find((each) => each.isDescription && each.detects(start));
      if (format) return await format.read(start);
    }
    const text = typeof content === 'string' ? content.replace(/^\ufeff/, '') : decodeFile(content);
    return await readText(text, place, formats, preferred);
  } catch (error) {
    return { mocks: [], problems: toProblems(error).map((problem) => withoutOwnPath(problem, place.path)) };
  }
}

/** Takes `path:line:column:` off the start of a message, since the loader adds the path. */
function withoutOwnPath(problem: Problem, path: string | undefined): Problem {
  if (path === undefined || !problem.message.startsWith(`${path}:`)) return problem;
  const [, line, column, message = ''] =
    /^(?:(\d+)(?::(\d+))?:?)? ?(.*)$/s.exec(problem.message.slice(path.length + 1)) ?? [];
  return { ...problem, line: Number(line) || undefined, column: Number(column) || undefined, message };
}

async function readText(
  text: string,
  place: Place,
  formats: readonly Format[],
  preferred?: Format,
): Promise<SourceReading> {
  const truncation = findTruncation(text);
  if (truncation) return { mocks: [], problems: [truncation] };

  const extension = extname(place.path ?? '').toLowerCase();
  const written = toSource(text, place, extension);
  const isDescription = formats.some((format) => format.isDescription && format.detects(written));
  const candidates = preferred ? [preferred, ...formats] : formats;
  for (const format of formats) {
    const syntax = format.looseSyntax;
    if (isDescription || !syntax?.mayBe(text, extension, () => written.documents().length > 0)) continue;
    const standard = syntax.toStandard(text.replace(/\r\n?/g, '\n'));
    const rewritten = toSource(standard.text, place, syntax.extension);
    if (format.detects(rewritten) && !nativeFormat.detects(rewritten)) {
      const reading = await readFormat(rewritten, extension, candidates);
      return { ...reading, warnings: [...standard.warnings, ...(reading.warnings ?? [])] };
    }
    // The original tool may allow what the standard parser stopped at, so report the rewritten text's fault.
    if (written.documents().length === 0) written.syntaxError = rewritten.syntaxError ?? written.syntaxError;
  }
  return readFormat(written, extension, candidates);
}

interface ParsedSource extends SourceFile {
  /** Why `documents` gave none. */
  syntaxError?: unknown;
}

function toSource(text: string, place: Place, extension: string): ParsedSource {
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
  formats: readonly Format[],
): Promise<SourceReading> {
  const format = formats.find((candidate) => candidate.detects(source));
  if (format === nativeFormat) return { ...(await format.read(source)), nativeDocuments: source.documents() };
  if (format) return format.read(source);
  if (source.text.trim() === '')
    throw new Error('the file is empty; write "mocks: []" if it should hold no mocks');
  // Such a file was never meant to be JSON or YAML, so its syntax error would mislead.
  if (formats.some(({ extensions }) => extensions?.includes(extension)))
    return { mocks: [], notMocks: 'unknown' };
  if (source.syntaxError) throw source.syntaxError;
  const values = source.documents().map(({ value }) => value);
  if (values.some(resemblesMocks)) return nativeFormat.read(source);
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
