import { describe, expect, it } from 'vitest';
import { serve } from '../support/server.js';
import { itMatches } from './it-matches.js';

const post = (body) => ({ method: 'POST', body });
const inDays = (days) => `/?at=${new Date(Date.now() + days * 86_400_000).toISOString()}`;

describe('date', () => {
  itMatches(
    'bounds, across zones',
    '{ query: { at: { date: { after: 2024-01-01T00:00:00Z, before: 2024-02-01T00:00Z } } } }',
    {
      takes: [
        '/?at=2024-01-15',
        '/?at=2024-02-01T01:00:00+02:00',
        '/?at=Mon,%2015%20Jan%202024%2010:00:00%20GMT',
      ],
      refuses: [['/?at=2024-01-01T02:00:00%2B02:00', 'a date before'], '/?at=2024-01-32', '/?at=soon', '/'],
    },
  );
  itMatches('steps from now', "{ query: { at: { date: { after: 'now, first hour of day, +2 days' } } } }", {
    takes: [inDays(3)],
    refuses: [inDays(0.9)],
  });
  itMatches(
    'a format, and a truncated value',
    "{ query: { at: { date: { at: '2024-03-01', format: 'dd/MM/yyyy[ HH:mm]', truncate: first day of month } } } }",
    { takes: ['/?at=31/03/2024', '/?at=05/03/2024+10:30'], refuses: ['/?at=01/04/2024', '/?at=2024-03-01'] },
  );
  itMatches('a JSON field that is called date', '{ json: { date: { at: home } } }', {
    takes: [post('{"date":{"at":"home"}}')],
  });

  it.each([
    [{ after: 'tomorrow' }, '"tomorrow" is not a date'],
    [{ after: 'now, +1 week' }, '"+1 week" is no step in time'],
    [{ at: 'now', format: 'yyyy-MM-ddTHH' }, '"T" is not a date field'],
    [{ format: 'unix' }, 'has nothing to test'],
    [{ afer: 'now' }, 'did you mean "after"'],
  ])('refuses %j', async (date, reason) => {
    await expect(serve([{ match: { query: { at: { date } } } }])).rejects.toThrow(reason);
  });
});

describe('asBody', () => {
  itMatches('JSON in a parameter', '{ query: { filter: { asBody: { json: { id: 1 } } } } }', {
    takes: ['/?filter={"id":1,"a":2}'],
    refuses: [['/?filter={"id":2}', 'query filter: json $.id'], '/'],
  });
  itMatches('XML in JSON', "{ json: { document: { asBody: { xpath: '/order[id = 7]' } } } }", {
    takes: [post('{"document":"<order><id>7</id></order>"}')],
    refuses: [post('{"document":"<order><id>8</id></order>"}'), post('{"document":5}')],
  });
  itMatches(
    'the markup of what an XPath finds',
    "{ xpath: { 'markup(//item)': { asBody: { xml: '<item n=\"2\">b</item>' } } } }",
    {
      takes: [post('<all><item n="1">a</item><item n="2">b</item></all>')],
      refuses: [post('<all><item n="1">b</item></all>')],
    },
  );
});

itMatches(
  'elements that are sorted by name',
  "{ xml: { equals: '<r><a>1</a><a>2</a><b/></r>', sortByName: true } }",
  {
    takes: [post('<r><a>1</a><b/><a>2</a></r>')],
    refuses: [post('<r><a>2</a><a>1</a><b/></r>')],
  },
);

itMatches('a filter that an object fails, whatever its members say', `{ jsonPath: "$[?(@.kind != 'a')]" }`, {
  takes: [post('{"kind":"b"}')],
  refuses: [post('{"kind":"a"}'), post('{"kind":"a","inner":{"kind":"b"}}')],
});

itMatches('the address of the client', '{ clientAddress: 127.* }', { takes: ['/'] });
itMatches('no other address', '{ clientAddress: 10.* }', { refuses: [['/', 'client address']] });
