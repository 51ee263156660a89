import { expect, test } from 'vitest';
import { serve } from '../support/server.js';
import {
  button,
  detail,
  editor,
  expectSoon,
  expectText,
  linesOf,
  link,
  replaceText,
  useBrowser,
} from './browser.js';

const open = useBrowser();

const SMALL = { viewport: { width: 1100, height: 520 } };
const isCheck = (reply) => reply.request().postData()?.includes('checkOnly');

/** Whether its middle is on the screen, with nothing over it. */
const isInSight = (locator) =>
  locator.evaluate((element) => {
    const { x, y, width, height } = element.getBoundingClientRect();
    return element.contains(document.elementFromPoint(x + width / 2, y + height / 2));
  });

/** Holds back the page's requests of one method until the function that it gives is called. */
async function hold(page, method) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await page.route('**/api/**', async (route) => {
    if (route.request().method() === method) await released;
    await route.continue();
  });
  return release;
}

test('the second of two saves is asked about, and again if a third comes meanwhile', async () => {
  const server = await serve({ name: 'tea', body: 'old' });
  const [first, second] = [await open(server, '#/mocks/tea'), await open(server, '#/mocks/tea', SMALL)];
  await replaceText(editor(first), 'name: tea\nbody: first');
  await replaceText(editor(second), `name: tea\nbody: second${'\n'.repeat(40)}`);
  await button(first, 'Save').click();
  await expectSoon(() => isInSight(second.getByText('This has changed on the server'))).toBe(true);

  const dialog = second.getByRole('dialog');
  await button(second, 'Save').click();
  await expectText(dialog).toContain('body: first');
  await button(dialog, 'Cancel').click();
  expect((await server.call('/')).text).toBe('first');

  await button(second, 'Save').click();
  await dialog.waitFor();
  await server.control('/api/mocks/tea', { method: 'PUT', json: { body: 'third' } });
  await button(dialog, 'Overwrite').click();
  await expectText(dialog).toContain('body: third');
  await button(dialog, 'Overwrite').click();
  await second.getByText('Saved tea').waitFor();
  expect((await server.call('/')).text).toBe('second');
});

test('what is typed during a save is saved next, without a question', async () => {
  const server = await serve({ name: 'tea' });
  const page = await open(server, '#/mocks/tea');
  const release = await hold(page, 'PUT');
  await replaceText(editor(page), 'name: tea\nbody: one');
  await page.keyboard.press('ControlOrMeta+s');
  await page.keyboard.insertText(' more');
  release();
  await page.getByText('Saved tea').waitFor();
  await button(page, 'Save').click();
  await expectSoon(async () => (await server.call('/')).text).toBe('one more');
});

const COUNTER = {
  response: `(req, { state }) => {
    state.n *= 10;
    state.log.push({ id: state.n });
    state.z.push(state.n);
  }`,
};

async function openState(state) {
  const server = await serve(COUNTER);
  const path = `/api/state/${server.port}`;
  await server.control(path, { method: 'PUT', json: { n: 1, log: [{ id: 1 }], ...state, z: [] } });
  const page = await open(server, `#/state/${server.port}`);
  await editor(page, 'State').waitFor();
  const call = async () => {
    const shown = page.waitForResponse((reply) => reply.url().endsWith(path));
    await server.call('/');
    await (await shown).finished();
    await page.evaluate(async () => {
      for (let frame = 0; frame < 10; frame++) await new Promise(requestAnimationFrame);
    });
  };
  return { page, call, read: async () => (await server.control(path)).json };
}

test('the scroll position, the selection and the caret hold still while calls change the state', async () => {
  const { page, call, read } = await openState(
    Object.fromEntries(Array.from({ length: 300 }, (_, at) => [`key${at}`, `value${at}`])),
  );
  const scrollTo = (top) =>
    page.locator('.cm-scroller').evaluate((scroller, to) => (scroller.scrollTop = to), top);
  const expectStill = async (text) => {
    const line = page.locator('.cm-line', { hasText: text });
    const { y } = await line.boundingBox();
    await call();
    await call();
    expect(Math.abs((await line.boundingBox()).y - y)).toBeLessThan(2);
  };
  await scrollTo(100_000);
  await expectStill('value299');
  await scrollTo(2800);
  await expectStill('value150');

  await page.getByText('"value150"').dblclick();
  await expectStill('value150');
  expect(await page.evaluate(() => String(getSelection()))).toBe('value150');
  await page.keyboard.press('ArrowRight');
  await call();
  await page.keyboard.press('ControlOrMeta+z');
  await page.keyboard.insertText('!');
  await expectStill('value150');
  await page.keyboard.press('ControlOrMeta+s');
  await page.getByText('Saved the state').waitFor();
  expect(await read()).toMatchObject({ n: 1e9, key150: 'value150!' });
  await expectStill('value150');
});

test('a save of the state changes only what was edited, with nulls and within lists', async () => {
  const { page, call, read } = await openState({ user: 'a', gone: 1, none: null });
  await replaceText(
    editor(page, 'State'),
    '{"n":1,"log":[{"id":1,"note":null}],"user":null,"none":null,"z":[]}',
  );
  await call();
  await button(page, 'Save').click();
  await expectSoon(() => linesOf(editor(page, 'State'))).toContain('"n": 10,');
  expect(await read()).toEqual({
    n: 10,
    log: [{ id: 1, note: null }, { id: 10 }],
    user: null,
    none: null,
    z: [10],
  });
});

test('a taken name stays in sight through checks, a long trial and a look elsewhere, until it is changed', async () => {
  const server = await serve([{ name: 'tea' }, { name: 'taken', path: '/taken' }]);
  const page = await open(server, '#/mocks/tea', SMALL);
  const alert = page.getByRole('alert');
  const expectShown = async () => {
    await expectText(alert).toMatch(/^Line 1.*the name is taken/);
    await expectSoon(() => isInSight(alert)).toBe(true);
  };
  const mock = (name, lines) => `name: ${name}\nresponse: () => 'line\\n'.repeat(${lines})`;
  for (const lines of [200, 300]) {
    const checked = page.waitForResponse(isCheck);
    await replaceText(editor(page), mock('taken', lines));
    if (lines === 200) await page.keyboard.press('ControlOrMeta+s');
    await checked;
    await button(page, 'Try').click();
    await editor(page, 'Response body').waitFor();
    await page.locator('.detail-content').evaluate((pane) => (pane.scrollTop = pane.scrollHeight));
    await expectShown();
  }
  await link(page, 'Calls').click();
  await page.goBack();
  await expectShown();
  await replaceText(editor(page), mock('free', 1));
  await expectSoon(() => alert.count()).toBe(0);
});

test('a save that fails after its editor was closed is shown', async () => {
  const page = await open(await serve([{ name: 'tea' }, { name: 'taken' }]), '#/mocks/tea');
  const release = await hold(page, 'PUT');
  await replaceText(editor(page), 'name: taken');
  await button(page, 'Save').click();
  await link(page, 'Calls').click();
  await editor(page).waitFor({ state: 'detached' });
  release();
  await expectText(page.locator('.toast')).toMatch(/not saved.*the name is taken/);
  await button(page, 'Dismiss').click();
  await expectSoon(() => page.locator('.toast').count()).toBe(0);
});

test('a failed action outlasts other news, and goes when it succeeds', async () => {
  const page = await open(await serve({ scenario: { name: 'cart', newState: 'paid' } }), '#/scenarios');
  await page.route('**/api/scenarios', (route) =>
    route.request().method() === 'PATCH' ? route.abort() : route.continue(),
  );
  await button(page, 'Pause').click();
  await expectText(page.locator('.toast')).toContain('That failed');
  await button(page, 'Reset all').click();
  await expectText(page.locator('.toast')).toMatch(/That failed.*\n.*back at start/);
  await page.unrouteAll();
  await button(page, 'Pause').click();
  await expectText(page.locator('.toasts')).not.toContain('That failed');
});

test('a trial and the transitions say what is true of a scenario', async () => {
  const receipt = { name: 'receipt', path: '/receipt', scenario: { name: 'cart', requiredState: 'paid' } };
  const server = await serve(receipt);
  const page = await open(server, '#/mocks/receipt');
  const outcome = page.getByLabel('Outcome');
  await button(page, 'Try').click();
  await expectText(outcome).toMatch(/^unmatched.*scenario cart.*paid.*start/);
  await server.control('/api/scenarios/cart', { method: 'PUT', json: { state: 'paid' } });
  await expectText(outcome).toContain('The scenario has moved to paid since');
  await server.add({ name: 'urgent', priority: 9 });
  await button(page, 'Try').click();
  await expectText(outcome).toMatch(/^matched\s*A real call would not get this answer: urgent/);
  await page.getByLabel('Path and query').fill('/other');
  await expectText(outcome).toContain('The request has been edited since');

  await page.goto(`${server.controlUrl}/#/scenarios/cart`);
  await expectText(detail(page).getByRole('cell')).toBe('paid\nno change');
  const json = { ...receipt, scenario: { name: 'cart', newState: 'done' } };
  await server.control('/api/mocks/receipt', { method: 'PUT', json });
  await expectText(detail(page).getByRole('cell')).toBe('any state\ndone');
});

test('a YAML comment is warned of before and after a save, and no other # is', async () => {
  const server = await serve({ name: 'tea' });
  const page = await open(server, '#/mocks/tea');
  const warning = page.getByText('YAML comments are not stored');
  for (const commented of ['# why\nname: tea', 'name: tea\nbody: | # why\n  a', 'name: tea # why']) {
    await replaceText(editor(page), commented);
    await expectSoon(() => warning.count()).toBe(1);
    await replaceText(editor(page), 'name: tea\nheaders: { a: "b # c", d: e#f }\nbody: |\n  # title\n');
    await expectSoon(() => warning.count()).toBe(0);
  }
  await replaceText(editor(page), 'name: tea # why');
  await button(page, 'Save').click();
  await expectText(page.locator('.toast')).toContain('Saved tea, without its comments');
  expect((await server.control('/api/mocks/tea?format=yaml')).text).not.toContain('why');
});

test('the warnings of a check are shown while typing', async () => {
  const page = await open(await serve({ name: 'tea' }), '#/mocks/tea');
  await replaceText(editor(page), 'name: tea\nresponse: req => rqe.text');
  await expectText(page.getByRole('alert')).toContain('"rqe" is not defined');
  await button(page, 'Revert').click();
  await expectSoon(() => page.getByRole('alert').count()).toBe(0);
});
