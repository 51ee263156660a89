import { once } from 'node:events';
import { get } from 'node:http';
import { launchChromium } from '../../support/chromium.js';
import { change } from '../numbers.js';
import { measureRates } from '../rates.js';
import { mockwright } from '../servers/mockwright.js';
import { workloads } from '../workloads.js';

async function withUnreadStream(controlPort, load) {
  const [stream] = await once(get(`http://127.0.0.1:${controlPort}/api/events`), 'response');
  if (stream.statusCode !== 200) throw new Error(`the event stream gave ${stream.statusCode}`);
  return load().finally(() => stream.destroy());
}

/** The browser runs on the same cores, and takes its share of them. */
export async function dashboard(options, report) {
  const browser = await launchChromium();
  const withOpenPage = async (controlPort, load) => {
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${controlPort}/`);
    await page.getByRole('listbox').getByRole('option').first().waitFor();
    return load().finally(() => page.close());
  };
  try {
    const subjects = [undefined, withOpenPage, withUnreadStream].map((beside) => ({
      server: mockwright,
      mocks: mockwright.mocks.static(),
      beside,
    }));
    const [alone, open, stalled] = await measureRates(subjects, workloads.static, options);
    report('one static GET: alone → with the dashboard open', change(alone, open));
    report('one static GET: alone → with a page that has stalled', change(alone, stalled));
  } finally {
    await browser.close();
  }
}
