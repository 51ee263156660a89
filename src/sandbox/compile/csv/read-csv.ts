import { pipeline } from 'node:stream/promises';
import type * as CsvParse from 'csv-parse';
import { messageOf, TextSyntaxError } from '../../../base/errors.js';
import { lazyModule } from '../../../base/lazy-module.js';
import { mapPaced, pacer } from '../../../base/pacer.js';
import { decodeCsv } from './decode-csv.js';

const csvParse = lazyModule<typeof CsvParse>('csv-parse');

/** Of those that fit equally well, the first wins: a comma is the likeliest to be part of a value. */
const SEPARATORS = ['\t', ';', ',', '|'];
const SAMPLE_ROWS = 20;
const PIECE_BYTES = 32 * 1024;
/** Excel's way to name the separator. */
const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t]*(?=[\r\n])/i;

interface Row {
  cells: string[];
  /** Where it ends. */
  line: number;
}

/** One object a row, by the names in the first row. Every value stays text. */
export async function readCsv(
  bytes: Buffer,
): Promise<{ rows: Record<string, string>[]; warnings: string[] }> {
  const { text, warning } = decodeCsv(bytes);
  const table = Buffer.from(text.replace(SEPARATOR_LINE, ''));
  const [header, ...rows] = await parseRows(
    table,
    SEPARATOR_LINE.exec(text)?.[1] ?? (await separatorOf(table)),
  );
  if (!header) throw new Error('it is empty; its first row must name the columns');
  const columns = columnsOf(header, rows);
  return {
    rows: await mapPaced(rows, ({ cells }) =>
      Object.fromEntries(columns.map(([name, at]) => [name, cells[at] ?? ''])),
    ),
    warnings: warning ? [warning] : [],
  };
}

/** With `onRow`, since a refusal must say how far the reading came. */
const optionsFor = (delimiter: string, onRow: (row: Row) => void): CsvParse.Options => ({
  delimiter,
  record_delimiter: ['\r\n', '\n', '\r'],
  relax_column_count: true,
  relax_quotes: true,
  // Takes away the spaces around an unquoted value, as in `a, "b"`.
  trim: true,
  skip_records_with_empty_values: true,
  on_record: (cells: string[], { lines }) => (onRow({ cells, line: lines }), cells),
});

/** Lets calls in between the pieces of a long table. */
async function* inPieces(bytes: Buffer): AsyncGenerator<Buffer> {
  const pause = pacer();
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    yield bytes.subarray(at, at + PIECE_BYTES);
    await pause();
  }
}

async function parseRows(bytes: Buffer, delimiter: string, rows: Row[] = []): Promise<Row[]> {
  try {
    const parser = csvParse().parse(optionsFor(delimiter, (row) => rows.push(row)));
    await pipeline(inPieces(bytes), parser.resume());
    return rows;
  } catch (error) {
    const isUnclosed = (error as CsvParse.CsvError).code === 'CSV_QUOTE_NOT_CLOSED';
    const message = isUnclosed ? 'a quote is never closed' : messageOf(error);
    throw new TextSyntaxError(
      `${message}; write a quote inside a value as ""`,
      (rows.at(-1)?.line ?? 0) + 1,
      1,
    );
  }
}

/** The one that gives the most rows of the same width, and of those the widest. */
async function separatorOf(table: Buffer): Promise<string> {
  const fits = await mapPaced(SEPARATORS, async (separator) => {
    const widths = (await sampleOf(table, separator)).map(({ cells }) => cells.length);
    const [first = 0] = widths;
    return {
      separator,
      first,
      alike: first > 1 ? widths.filter((width) => width === first).length : 0,
      widths,
    };
  });
  const [best] = fits.toSorted((a, b) => b.alike - a.alike || b.first - a.first);
  if (best && best.alike > 0) return best.separator;
  // One column, or a title above the table, which `columnsOf` will report.
  return fits.find(({ widths }) => widths.some((width) => width > 1))?.separator ?? ',';
}

async function sampleOf(table: Buffer, separator: string): Promise<Row[]> {
  const rows: Row[] = [];
  // The piece may end inside a quoted value, and the rows before that still count.
  await parseRows(table.subarray(0, PIECE_BYTES), separator, rows).catch(() => undefined);
  return rows.slice(0, SAMPLE_ROWS);
}

/** The name and place of each column. One with neither a name nor a value is left out. */
function columnsOf(header: Row, rows: readonly Row[]): [name: string, at: number][] {
  const columns = header.cells.flatMap((name, at): [string, number][] =>
    name.trim() ? [[name.trim(), at]] : [],
  );
  const fault = ({ line }: Row, message: string): Error => new TextSyntaxError(message, line, 1);
  const repeated = columns.find(([name], at) => columns.findIndex(([other]) => other === name) < at);
  if (repeated) throw fault(header, `two columns are named "${repeated[0]}"; rename one`);
  const width = (columns.at(-1)?.[1] ?? 0) + 1;
  for (const row of rows) {
    const stray = row.cells.findIndex((cell, at) => cell !== '' && !header.cells[at]?.trim());
    if (stray >= 0) {
      throw fault(
        row,
        `"${row.cells[stray]?.slice(0, 40)}" is in column ${stray + 1}, which has no name in line ${header.line}; ` +
          'name the column, remove any title above the names, or quote a value that holds the separator',
      );
    }
    if (row.cells.length < width)
      throw fault(row, `this row has ${row.cells.length} of the ${width} columns; complete it, or remove it`);
  }
  return columns;
}
