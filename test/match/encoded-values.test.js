import { describe, expect, it } from 'vitest';
import { serve } from '../support/server.js';
import { itMatches } from './it-matches.js';

const utf8 = (text) => Buffer.from(text).toString('latin1');
const named = (value) => ({ headers: { 'x-name': value } });
const cookie = (value) => ({ headers: { cookie: value } });
const typed = (type, body) => ({
  method: 'POST',
  headers: { 'content-type': type },
  body: Buffer.from(body, 'latin1'),
});
const form = (parameters, body) => typed(`application/x-www-form-urlencoded${parameters}`, body);
const joined = (boundary, parts) =>
  `${parts.map((part) => `--${boundary}\r\n${part}\r\n`).join('')}--${boundary}--`;
const multipart = (kind, ...parts) => typed(`multipart/${kind}; boundary=b`, joined('b', parts));
const field = (name, value) => `Content-Disposition: form-data; name="${name}"\r\n\r\n${value}`;

describe('headers and cookies', () => {
  itMatches('a header in UTF-8 or Latin-1', '{ headers: { x-name: café } }', {
    takes: [named(utf8('café')), named('café')],
    refuses: [[named(utf8('cafè')), 'got "cafè"']],
  });
  itMatches('a header that was recorded byte by byte', '{ headers: { x-name: cafÃ© } }', {
    takes: [named(utf8('café'))],
    refuses: [named('café')],
  });
  itMatches('one entry of a UTF-8 header', "{ headers: { x-name: { splitOn: ',', equals: 東京 } } }", {
    takes: [named(utf8('100%, 東京'))],
    refuses: [named(utf8('京都'))],
  });
  itMatches('a cookie as it was sent', "{ cookies: { sid: 's%3Aabc' } }", {
    takes: [cookie('sid=s%3Aabc'), cookie('a=1; sid="s%3Aabc"'), cookie('sid=s%253Aabc')],
    refuses: [cookie('sid=s%3Aabd')],
  });
  itMatches('a cookie decoded', "{ cookies: { sid: { hasSize: 1, equals: 's:é' } } }", {
    takes: [cookie('sid=s%3A%C3%A9'), cookie(utf8('sid=s:é'))],
    refuses: [cookie('sid=s')],
  });
  itMatches('a cookie that is ruled out in either spelling', "{ cookies: { sid: { not: ['s%3Aabc'] } } }", {
    takes: [cookie('sid=other')],
    refuses: [cookie('sid=s%3Aabc')],
  });

  it('gives scripts, templates and the journal the decoded text', async () => {
    const server = await serve([
      { path: '/script', response: "req => req.headers['x-name'] + req.cookies.a" },
      {
        path: '/template',
        template: true,
        body: '{{ request.headers.x-name }}{{ request.cookies.a }}',
        headers: { 'x-echo': '{{ request.headers.x-name }}' },
      },
    ]);
    const request = { headers: { 'x-name': utf8('café'), cookie: utf8('a=ż') } };
    expect((await server.call('/script', request)).text).toBe('caféż');
    const { text, headers } = await server.call('/template', request);
    expect([text, headers['x-echo']]).toEqual(['caféż', utf8('café')]);
    expect((await server.calls())[0].request.headers['x-name']).toBe('café');
  });
});

describe('forms', () => {
  itMatches('a form in Shift_JIS', '{ form: { n: テスト } }', {
    takes: [
      form('; charset=Shift_JIS', 'n=%83e%83X%83g'),
      form('; charset=Windows-31J', 'n=\x83e%83%58\x83g'),
      form('', 'n=%83e%83X%83g&_charset_=Shift_JIS'),
      form('; charset=UTF-16', 'n=%FE%FF%30%C6%30%B9%30%C8'),
      multipart('form-data', field('n', '\x83e\x83X\x83g'), field('_charset_', 'Shift_JIS')),
      multipart('form-data; charset=Shift_JIS', field('n', '\x83e\x83X\x83g')),
    ],
    refuses: [[form('; charset=Shift_JIS', 'n=%83e+%2B'), 'got "テ +"']],
  });
});

describe('parts', () => {
  const QUOTED =
    'Content-Transfer-Encoding: Quoted-Printable\r\nContent-Type: text/plain;\r\n\tcharset=iso-8859-1\r\n\r\ncaf=E9 =\r\nnoir';
  const related = multipart('related', '\r\n{"a":1}', QUOTED);

  itMatches('nameless parts by position', "{ multipart: { '0': { json: { a: 1 } }, '1': café noir } }", {
    takes: [
      related,
      typed('multipart/mixed; boundary=b', 'preamble\n--b \n\n{"a":1}\n--b\n\ncaf\xc3\xa9 noir\n--b--'),
    ],
    refuses: [
      multipart('related', QUOTED, '\r\n{"a":1}'),
      typed('multipart/mixed; boundary=b', '--b\r\n\r\n{"a":1}'),
    ],
  });
  itMatches(
    'any part by a header',
    '{ multipart: { \'*\': { headers: { X-Kind: a b }, text: "x\\r\\n--bc" } } }',
    {
      takes: [multipart('mixed', QUOTED, 'x-kind: a\r\n b\r\n\r\nx\r\n--bc')],
      refuses: [related],
    },
  );
  itMatches('a file with a folded disposition', '{ multipart: { f: { filename: żó.txt } } }', {
    takes: [
      multipart(
        'form-data',
        utf8('Content-Disposition: form-data;\r\n name="f";\r\n filename="żó.txt"\r\n\r\nx'),
      ),
      multipart(
        'form-data',
        "Content-Disposition: form-data; name=f; filename*0*=UTF-8''%C5%BC;\r\n filename*1*=%C3%B3.txt\r\n\r\nx",
      ),
    ],
    refuses: [multipart('form-data', field('f', 'x'))],
  });
  itMatches('a part inside a part', "{ multipart: { '0.1': inner, a.txt: inner } }", {
    takes: [
      multipart(
        'mixed',
        `Content-Type: multipart/mixed; boundary=c\r\n\r\n${joined('c', ['\r\nx', 'Content-Location: a.txt\r\n\r\ninner'])}`,
      ),
    ],
    refuses: [related],
  });

  it('gives templates every part', async () => {
    const server = await serve({ template: true, body: '{{ request.parts.1 }}|{{ request.parts.0.text }}' });
    expect((await server.call('/', related)).text).toBe('café noir|{"a":1}');
  });

  it('gives scripts every part', async () => {
    const server = await serve({
      response:
        'req => ({ texts: req.parts.map((part) => part.text), type: req.parts[1].contentType, size: req.attachments[1].length })',
    });
    expect((await server.call('/', related)).json).toEqual({
      texts: ['{"a":1}', 'café noir'],
      type: 'text/plain;\tcharset=iso-8859-1',
      size: 9,
    });
  });
});
