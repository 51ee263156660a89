import { expect, onTestFinished, test, vi } from 'vitest';
import { serve } from '../support/server.js';

const AT = '2024-03-05T14:07:09.045Z';

/** Each row is a request's value, the filters for it and the text that they must give. */
async function expectResults(rows) {
  vi.stubEnv('TZ', 'Pacific/Auckland');
  onTestFinished(() => vi.unstubAllEnvs());
  const body = rows.map(([, filters], at) => `{{ request.json[${at}] | ${filters} }}`).join('\n');
  const server = await serve({ path: '/', template: true, headers: { 'content-type': 'text/plain' }, body });
  const { text } = await server.call('/', { json: rows.map(([value]) => value) });
  expect(text.split('\n').map((line, at) => [...rows[at].slice(0, 2), line])).toEqual(rows);
}

const expectPatterns = (results) =>
  expectResults(Object.entries(results).map(([pattern, text]) => [AT, `format("${pattern}")`, text]));

test('formats names, short fields, zones and quoted text', () =>
  expectPatterns({
    'dd MMM yyyy': '05 Mar 2024',
    'EEEE, MMMM d, yy': 'Tuesday, March 5, 24',
    'M/d/y h:mm a': '3/5/2024 2:07 PM',
    'ddMMMyy hmma ha': '05Mar24 207PM 2PM',
    iso: AT,
    'MMMM do': 'March 5th',
    'EEE, dd MMM yyyy HH:mm:ss Z': 'Tue, 05 Mar 2024 14:07:09 +0000',
    "yyyy-MM-dd'T'HH:mm:ss.SSSXXX": AT,
    "uuuu-MM-dd'T'HH:mm:ss'Z'": '2024-03-05T14:07:09Z',
    'HH:mm:ss.SSSSSSxxx z': '14:07:09.045000+00:00 UTC',
    "h 'o''clock' ''yy": "2 o'clock '24",
    "yyyyDDD 'Q'Q": '2024065 Q1',
    "YYYY-'W'ww": '2024-W10',
  }));

test('keeps T, Z and words that are not in quotes', () =>
  expectPatterns({
    'yyyy-MM-ddTHH:mm:ss.SSSZ': AT,
    yyyyMMddTHHmmssZ: '20240305T140709Z',
    'yyyy-MM-dd HH:mm UTC': '2024-03-05 14:07 UTC',
    'am dd.MM.yyyy um HH:mm Uhr': 'am 05.03.2024 um 14:07 Uhr',
    'dd/MM/yyyy à HHhmm': '05/03/2024 à 14h07',
    "yyyy-MM-dd at HH o'clock": "2024-03-05 at 14 o'clock",
    'INVyyyyMMdd-001': 'INV20240305-001',
    'backup_yyyyMMdd.zip': 'backup_20240305.zip',
    yyyy年MM月dd日: '2024年03月05日',
  }));

test('reads numbers as Unix times, and text with no zone as UTC', () =>
  expectResults(
    [
      [1600000000000, '2020-09-13 12:26'],
      ['1600000000000', '2020-09-13 12:26'],
      [1600000000, '2020-09-13 12:26'],
      [1600000000.5, '2020-09-13 12:26'],
      [0, '1970-01-01 00:00'],
      [-86400, '1969-12-31 00:00'],
      ['2024', '2024-01-01 00:00'],
      ['20240305', '2024-03-05 00:00'],
      ['2024-03-05 10:00:00', '2024-03-05 10:00'],
      ['2024-03-05T10:00:00+02:00', '2024-03-05 08:00'],
      ['2024-03-05+02:00', '2024-03-05 00:00'],
      ['5 Mar 2024', '2024-03-05 00:00'],
      ['5-Mar-2024', '2024-03-05 00:00'],
      ['Tue, 05 Mar 2024 10:00:00 EST', '2024-03-05 15:00'],
      ['Tue, 05 Mar 2024 10:00:00 +0200', '2024-03-05 08:00'],
      ['soon', ''],
      [1e30, ''],
    ].map(([value, text]) => [value, "format('yyyy-MM-dd HH:mm')", text]),
  ));

test('adds months and years by the calendar', () =>
  expectResults(
    [
      ["plus('1M')", '2024-02-29 23:00'],
      ["plus('1mo')", '2024-02-29 23:00'],
      ["plus('1 month')", '2024-02-29 23:00'],
      ["plus('1m')", '2024-01-31 23:01'],
      ["minus('2 months')", '2023-11-30 23:00'],
      ["plus('-1d')", '2024-01-30 23:00'],
      ["plus('1y1M')", '2025-02-28 23:00'],
      ["plus('2w 1 day 1h')", '2024-02-16 00:00'],
      ["plus('P1M1DT30M')", '2024-03-01 23:30'],
      ["plus('60000')", '2024-01-31 23:01'],
      ["plus('999999y')", ''],
    ].map(([filter, text]) => ['2024-01-31T23:00:00Z', `${filter} | format('yyyy-MM-dd HH:mm')`, text]),
  ));

test('refuses what it would misread, when the mock is added', async () => {
  const server = await serve();
  for (const [filter, reason] of [
    ["format('yyyy-MM-dd j')", '"j" is not a date field'],
    ["format('yyyyMMddbb')", '"bb" is not a date field'],
    ["format('YYYY-MM-dd')", 'write yyyy'],
    ["format('yyyyMMDD')", 'write dd'],
    ["format('dddd')", 'write EEEE'],
    ["format('MMM Do')", 'write do'],
    ["format('summer yyyy')", 'single quotes'],
    ["format('%Y-%m-%d')", 'with no %'],
    ["plus('1.5M')", 'whole'],
    ["plus('1 fortnight')", 'not a duration'],
    ["plus('P')", 'not a duration'],
  ])
    expect.soft(await server.refusal({ template: true, body: `{{ now | ${filter} }}` })).toContain(reason);
});
