import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { readCsv } from '../../src/sandbox/compile/csv/read-csv.js';
import { serveIn } from '../soap/soap-calls.js';
import { folderWith } from '../support/server.js';

const COMMAS = 'id,name,balance\n007,"Müller, ""Jo""","1,50"\n12345678901234567890,René,\n';
const SEMICOLONS = 'id;name;balance\r\n007;"Müller, ""Jo""";1,50\r\n12345678901234567890;René;\r\n';
const ROWS = [
  { id: '007', name: 'Müller, "Jo"', balance: '1,50' },
  { id: '12345678901234567890', name: 'René', balance: '' },
];

test.each([
  ['commas', COMMAS],
  ['semicolons', SEMICOLONS],
  ['a byte-order mark', `\uFEFF${SEMICOLONS}`],
  ['tabs in UTF-16', iconv.encode(SEMICOLONS.replaceAll(';', '\t'), 'utf-16le', { addBOM: true })],
  ['Windows-1252', iconv.encode(SEMICOLONS, 'windows-1252')],
  ['a sep= line', `sep=;\r\n${SEMICOLONS}`],
  ['the line ends of an old Mac', COMMAS.replaceAll('\n', '\r')],
  ['empty rows and columns', `\n;;;\n${SEMICOLONS.replaceAll('\r\n', ';;\r\n')};;;;\n\n`],
  ['spaces after separators', SEMICOLONS.replaceAll(';', '; ')],
])('%s give the same rows', async (_form, content) => {
  expect((await readCsv(Buffer.from(content))).rows).toEqual(ROWS);
});

test.each([
  ['Customers\nid,name\n1,a', '"name" is in column 2, which has no name in line 1'],
  ['Customers;\nid;name\n1;a', 'remove any title above the names'],
  ['id,name\n1,a\nTotal', 'this row has 1 of the 2 columns'],
  ['id,id\n1,2', 'two columns are named "id"'],
  ['id,name\n1,"a\n2,b', 'a quote is never closed'],
  ['\n', 'it is empty'],
  ['PK\x03\x04', 'this is a workbook'],
  [iconv.encode('name\nИванов', 'windows-1251'), 'a code page other than Windows-1252, in which line 2'],
  [iconv.encode('name\nWałęsa', 'windows-1250'), 'a code page other than'],
  [iconv.encode('name\nRené', 'macintosh'), 'a code page other than'],
])('%j is refused', async (content, message) => {
  await expect(readCsv(Buffer.from(content))).rejects.toThrow(message);
});

test('other work goes on while a long table is read, and no row is cut', async () => {
  let turns = 0;
  const timer = setInterval(() => turns++, 0);
  const { rows } = await readCsv(Buffer.from(`id;name\n${'1;"Zoë\nB"\n'.repeat(50_000)}`));
  clearInterval(timer);
  expect(turns).toBeGreaterThan(0);
  expect([rows.length, ...new Set(rows.map(({ name }) => name))]).toEqual([50_000, 'Zoë\nB']);
});

test('a mock and its modules import CSV, and hear of a guessed code page or a bad line', async () => {
  const root = folderWith({
    'a.CSV': iconv.encode(SEMICOLONS, 'windows-1252'),
    'b.csv': COMMAS,
    'bad.csv': 'id,name\n1,a\n2,b,c',
    'user.ts': `import rows from './b.csv'; export default rows;`,
  });
  const server = await serveIn(root, { imports: { a: 'a.CSV', b: 'user.ts' }, response: '() => [a, b]' });
  expect((await server.call('/')).json).toEqual([ROWS, ROWS]);
  expect(server.warnings).toEqual([expect.stringContaining('read as Windows-1252: line 2 has "Müller"')]);
  expect(await server.refusal({ imports: { a: 'bad.csv' } })).toContain('bad.csv:3:1: "c" is in column 3');
});
