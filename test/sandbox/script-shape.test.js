import { expect, test } from 'vitest';
import { serve } from '../support/server.js';

test('a script is checked though one that differs only in literals was sound', async () => {
  const server = await serve();
  const twins = [
    ["() => ({ 'a': null, 'b': null })", "() => ({ '__proto__': null, '__proto__': null })"],
    ["() => class { 'a'() {} 'b'() {} }", "() => class { 'constructor'() {} 'constructor'() {} }"],
    ["() => /['a-z']/", "() => /['z-a']/"],
    ['() => /a{1,2}/', '() => /a{2,1}/'],
    ['() => 18', '() => 08'],
    ["() => '!'-1-'!'", "() => '!'-if-'!'"],
  ];
  for (const [sound, faulty] of twins) {
    await server.add({ response: sound });
    expect(await server.refusal({ response: faulty })).toMatch(/line 1, column \d+ of the script/);
  }
});

test('scripts of one shape keep their own literals', async () => {
  const server = await serve([1, 2].map((n) => ({ path: `/${n}`, response: `() => 'id-${n}' + ${n}0\n` })));
  expect([(await server.call('/1')).text, (await server.call('/2')).text]).toEqual(['id-110', 'id-220']);
});
