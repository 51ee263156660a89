import fc from 'fast-check';
import { expect, test } from 'vitest';
import { curlCommand } from '../../src/dashboard/page/text/curl-command.js';

const HEADERS = { host: 'localhost:8080', accept: '*/*', 'user-agent': 'app', 'content-type': 'text/plain' };

const commandFor = (request) =>
  curlCommand({ method: 'POST', url: '/a', port: 8080, headers: HEADERS, ...request }, 'localhost');

test('an ordinary call gives a command that people can read', () => {
  expect(commandFor({ body: "it's", headers: { ...HEADERS, 'content-length': '4' } })).toBe(
    [
      "curl 'http://localhost:8080/a'",
      "-H 'accept: */*'",
      "-H 'user-agent: app'",
      "-H 'content-type: text/plain'",
      "--data-raw 'it'\\''s'",
    ].join(' \\\n  '),
  );
});

test('bytes are piped in as octal escapes', () => {
  const command = commandFor({ bodyBase64: Buffer.from("-\0\xff%'\\a", 'latin1').toString('base64') });
  expect(command.split('\n')[0]).toBe("printf '\\055\\000\\377\\045\\047\\134a' |");
  expect(command).toMatch(/--data-binary @-$/);
});

test('neither the Host header nor an absolute URL chooses where the command goes', () => {
  const command = commandFor({ url: 'http://shop.example/a', headers: { host: 'shop.example' }, body: 'x' });
  expect(command).toMatch(/^curl 'http:\/\/localhost:8080' --request-target 'http:\/\/shop.example\/a'/);
  expect(command).toContain("-H 'host: shop.example'");
});

test('no command holds a character that a terminal would act on or hide', () => {
  const latin1 = fc.uint8Array().map((bytes) => String.fromCharCode(...bytes));
  fc.assert(
    fc.property(fc.string({ unit: 'binary' }), latin1, (body, text) => {
      const command = commandFor({ body, url: `/${text}`, headers: { 'x-a': text } });
      expect(command.replaceAll('\n', '')).not.toMatch(/\p{C}/u);
    }),
  );
});
