import { expect, test } from 'vitest';
import { serve } from '../support/server.js';
import {
  button,
  detail,
  editor,
  expectSoon,
  expectText,
  linesOf,
  replaceText,
  rows,
  useBrowser,
} from './browser.js';

const open = useBrowser();

test('a scenario is seen, set, paused and reset', async () => {
  const server = await serve([
    { path: '/pay', scenario: { name: 'cart', newState: 'paid' } },
    { path: '/receipt', scenario: { name: 'cart', requiredState: 'paid' } },
  ]);
  const page = await open(server, '#/scenarios');
  const state = rows(page).locator('.badge');
  await expectText(state).toBe('start');
  await server.call('/pay');
  await expectText(state).toBe('paid');
  await button(page, 'Reset all').click();
  await expectText(state).toBe('start');

  await rows(page).click();
  await expectText(detail(page).getByRole('cell')).toBe('any state\npaid\npaid\nno change');
  await button(detail(page), 'paid').click();
  await expectText(state).toBe('paid');
  expect((await server.call('/receipt')).status).toBe(200);
  await button(detail(page), 'Reset').click();
  await expectText(state).toBe('start');

  await button(page, 'Pause').click();
  await button(page, 'Resume').waitFor();
  await server.call('/pay');
  expect((await server.call('/receipt')).status).toBe(404);
});

test('state is seen, set with its digits, and reset', async () => {
  const server = await serve({ response: '(req, { state }) => (state.n = (state.n ?? 0) + 1)' });
  const page = await open(server, '#/state');
  await rows(page).click();
  const state = editor(page, 'State');
  await server.call('/');
  await expectSoon(() => linesOf(state)).toBe('{\n  "n": 1\n}');

  await replaceText(state, '{\n"n": 41,\n"price": oops\n}');
  await button(page, 'Save').click();
  await expectText(page.getByRole('alert')).toMatch(/^Line 3/);
  await replaceText(state, '{"n": 41, "price": 1.10}');
  await button(page, 'Save').click();
  await expectSoon(() => linesOf(state)).toBe('{\n  "n": 41,\n  "price": 1.10\n}');
  expect((await server.call('/')).text).toBe('42');

  for (const reset of ['Reset', 'Reset all']) {
    await expectText(rows(page).locator('.main')).toContain('n');
    await button(page, reset).click();
    await button(page.getByRole('dialog'), 'Reset').click();
    await expectSoon(() => linesOf(state)).toBe('{}');
    expect((await server.call('/')).text).toBe('1');
    await expectSoon(() => linesOf(state)).toBe('{\n  "n": 1\n}');
  }
});
