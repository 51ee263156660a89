import { readFileSync } from 'node:fs';
import { globSync } from 'tinyglobby';
import { expect, test } from 'vitest';
import { serve } from '../../support/server.js';
import { testRedis } from './replicas.js';

const manual = readFileSync(new URL('../../../docs/redis.md', import.meta.url), 'utf8');
const documentedRules = () => /ACL SETUSER mockwright([^`]*)/.exec(manual)[1].match(/[^\s'\\]+/g);

async function redisWithUser(rules) {
  const redis = await testRedis();
  const allow = (...more) => redis.command('ACL', 'SETUSER', 'mockwright', ...more);
  await allow(...rules);
  const start = (options) =>
    serve([], { redis: `redis://mockwright:secret@127.0.0.1:${redis.port}/1`, ...options });
  return { redis, allow, start };
}

test('a missing permission stops the start, and is named', async () => {
  const { allow, start } = await redisWithUser(['on', '>secret']);
  for (const [rule, named] of [
    ['-@scripting', '+eval +evalsha'],
    ['-evalsha', '+evalsha'],
    ['-ltrim', '+ltrim'],
    ['-pubsub', '+pubsub|numsub'],
    ['-subscribe', '+subscribe'],
    ['-set', "'set'"],
    ['resetchannels', '&mockwright:*'],
    ['resetkeys', '~mockwright:*'],
  ]) {
    await allow('+@all', '~*', '&*', rule);
    const message = await start().then(() => 'started', String);
    expect.soft(message, rule).toContain(named);
    expect.soft(message, rule).toContain('permission');
    expect.soft(message, rule).not.toMatch(/unavailable|is running/);
  }
});

test("the manual's user can do everything, and a permission taken later is named", async () => {
  const { redis, allow, start } = await redisWithUser(documentedRules());
  const first = await start();
  const second = await start({ host: '127.0.0.2' });
  await first.add([
    { name: 'a', path: '/a', maxUses: 1, scenario: { name: 's', newState: 'on' } },
    { name: 'b', path: '/b', response: '(req, { state }) => String((state.n = 1))' },
  ]);
  expect((await first.call('/a')).status).toBe(200);
  expect((await first.call('/b')).text).toBe('1');
  expect(await second.calls()).toHaveLength(2);
  expect((await second.control('/api/mocks/a', { method: 'DELETE' })).status).toBeLessThan(300);
  expect((await second.control('/api/reset', { method: 'POST' })).status).toBeLessThan(300);
  expect(await redis.command('ACL', 'LOG')).toEqual([]);

  await allow('-@scripting');
  const refusal = await first.refusal({ path: '/c' });
  expect(refusal).toMatch(/permission.*evalsha/);
  expect(refusal).not.toContain('unavailable');
});

test('the manual lists every command that a script runs', () => {
  const source = globSync('src/engine/redis/**/*.ts').map((file) => readFileSync(file, 'utf8'));
  const used = new Set(source.join('').match(/(?<=redis\.call(?:Buffer)?\(')\w+/g));
  const listed = documentedRules().map((rule) => rule.replace(/^\+|\|.*/g, '').toUpperCase());
  expect(used.size).toBeGreaterThan(20);
  expect([...used].filter((name) => !listed.includes(name.toUpperCase()))).toEqual([]);
});
