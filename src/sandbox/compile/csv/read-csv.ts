import type * as CsvParse from 'csv-parse/sync';
import { messageOf, TextSyntaxError } from '../../../base/errors.js';
import { lazyModule } from '../../../base/lazy-module.js';
import { decodeCsv } from './decode-csv.js';

const csvParse = lazyModule<typeof CsvParse>('csv-parse/sync');

/** Of those that fit equally well, the first wins: a comma is the likeliest to be part of a value. */
const SEPARATORS = ['\t', ';', ',', '|'];
const SAMPLE_ROWS = 20;
/** Excel's way to name the separator. */
const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t]*(?=[\r\n])/i;

interface Row {
  cells: string[];
  /** Where it ends. */
  line: number;
}

/** One object a row, by the names in the first row. Every value stays text. */
export function readCsv(bytes: Buffer): { rows: Record<string, string>[]; warnings: string[] } {
  const { text, warning } = decodeCsv(bytes);
  const table = text.replace(SEPARATOR_LINE, '');
  const [header, ...rows] = parseRows(table, SEPARATOR_LINE.exec(text)?.[1] ?? separatorOf(table));
  if (!header) throw new Error('it is empty; its first row must name the columns');
  const columns = columnsOf(header, rows);
  return {
    rows: rows.map(({ cells }) => Object.fromEntries(columns.map(([name, at]) => [name, cells[at] ?? '']))),
    warnings: warning ? [warning] : [],
  };
}

function parseRows(text: string, delimiter: string, most?: number): Row[] {
  const rows: Row[] = [];
  try {
    csvParse().parse(text, {
      delimiter,
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_column_count: true,
      relax_quotes: true,
      // Takes away the spaces around an unquoted value, as in `a, "b"`.
      trim: true,
      skip_records_with_empty_values: true,
      to: most,
      on_record: (cells: string[], { lines }) => (rows.push({ cells, line: lines }), cells),
    });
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
function separatorOf(text: string): string {
  const fits = SEPARATORS.map((separator) => {
    const widths = sampleOf(text, separator).map(({ cells }) => cells.length);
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

function sampleOf(text: string, separator: string): Row[] {
  try {
    return parseRows(text, separator, SAMPLE_ROWS);
  } catch {
    return [];
  }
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
