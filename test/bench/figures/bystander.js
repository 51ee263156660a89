import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { call, control } from '../client.js';
import { change, whole } from '../numbers.js';
import { withServer } from '../process.js';
import { takeTurns, warmUp } from '../rates.js';
import { mockwright, userMock } from '../servers/mockwright.js';
import { checkAnswer, range, workloads } from '../workloads.js';
import { MOST } from './scaling.js';
import { wsdlWith } from './start-up.js';

const MOCKS = 20_000;
const UPLOADS = 30;
const UPLOAD_BYTES = 30_000_000;
const PAUSE_MS = 5;

const staticCall = ({ port }) => checkAnswer(port, workloads.static);
const scriptOnAnotherPort = ({ secondPort }) => checkAnswer(secondPort, workloads.rest);

const item = (n) => ({ name: `item${n}`, method: 'GET', path: `/items/${n}`, body: `item ${n}.` });

const yamlItem = (n) => `  - name: item${n}
    method: GET
    path: /items/${n}
    headers: *shared
    body: item ${n}. ${'Walnut shelf, 80 cm. '.repeat(4)}In stock.
`;

let waits = 0;

/** Runs `load` while ten verifications wait, and then makes the calls that they wait for. */
async function whileVerifying({ port, controlPort }, load) {
  const paths = range(10).map(() => `/awaited/${waits++}`);
  const verdicts = paths.map((path) => control(controlPort, 'POST', '/api/verify', { path, timeout: '60s' }));
  const release = () => Promise.all(paths.map((path) => call(port, 'GET', path)));
  const [rate] = await Promise.all([load().finally(release), ...verdicts]);
  return rate;
}

/**
 * `prepare` does what must not count, and gives the disturbance. That checks its own outcome, and may give a figure.
 * The bystander makes static calls, unless another is named.
 */
const disturbances = [
  {
    title: '3.8 MB of YAML with an anchor is posted, on a 512 MB heap',
    env: { NODE_OPTIONS: '--max-old-space-size=512' },
    prepare({ port, controlPort }) {
      const yaml = `x-headers: &shared { x-shop: bench }\nmocks:\n${range(MOCKS).map(yamlItem).join('')}`;
      return async () => {
        await control(controlPort, 'POST', '/api/configuration', yaml);
        await checkAnswer(port, workloads.paths, MOCKS - 1);
      };
    },
  },
  {
    title: '20,000 mocks are dumped as YAML',
    async prepare({ controlPort }) {
      await control(controlPort, 'POST', '/api/mocks', range(MOCKS).map(item));
      return async () => {
        const dump = await control(controlPort, 'GET', '/api/configuration?format=yaml');
        assert.ok(dump.includes(`path: /items/${MOCKS - 1}\n`));
      };
    },
  },
  {
    title: '28 MB of JSON with decimals meets a match.json',
    mocks: [{ method: 'POST', path: '/prices', match: { json: { shop: 'bench' } }, body: 'matched' }],
    prepare({ port }) {
      const line = '{"sku":"A-10","price":10.50}';
      const body = Buffer.from(`{"lines":[${`${line},`.repeat(965_000)}${line}],"shop":"bench"}`);
      const headers = { 'content-type': 'application/json' };
      return async () =>
        assert.equal((await call(port, 'POST', '/prices', body, { headers })).text, 'matched');
    },
  },
  {
    title: 'ten verifications wait, under load with a full journal',
    async prepare(server, options) {
      const alone = { ...server, server: mockwright, workload: workloads.static };
      const verifying = { ...alone, beside: (_port, load) => whileVerifying(server, load) };
      // This also fills the journal.
      await warmUp(alone, options);
      return async () => change(...(await takeTurns([alone, verifying], options)));
    },
  },
  {
    title: 'ten calls loop in a script',
    bystander: scriptOnAnotherPort,
    mocks: [{ path: '/loop', response: '() => { for (;;); }' }],
    prepare({ port }) {
      return async () => {
        const answers = await Promise.all(range(10).map(() => call(port, 'GET', '/loop')));
        for (const { status, text } of answers) assert.ok(status >= 500, text);
      };
    },
  },
  {
    title: 'a WSDL of 1 MB loads',
    bystander: scriptOnAnotherPort,
    prepare({ port, controlPort, folder }) {
      writeFileSync(join(folder, 'orders.wsdl'), wsdlWith(1700));
      return async () => {
        await control(controlPort, 'POST', '/api/mocks', { path: '/ws', wsdl: 'orders.wsdl' });
        await checkAnswer(port, { ...workloads.soap, expected: ['Op@N@', 'customer'] });
      };
    },
  },
  {
    title: 'thirty uploads of 30 MB go to a script at once',
    mocks: [{ method: 'POST', path: '/upload', response: 'req => ({ length: req.bytes.length })' }],
    prepare({ port, memoryMb }) {
      const body = Buffer.alloc(UPLOAD_BYTES, 'u');
      return async () => {
        const answers = await Promise.all(range(UPLOADS).map(() => call(port, 'POST', '/upload', body)));
        for (const { text } of answers) assert.equal(text, JSON.stringify({ length: UPLOAD_BYTES }));
        return `peak memory ${whole(memoryMb('VmHWM'))} MB`;
      };
    },
  },
];

/** The longest of the bystander's calls, which it makes one after another until `signal` ends them. */
async function longestWait(makeCall, signal) {
  let longest = 0;
  while (!signal.aborted) {
    const started = performance.now();
    await makeCall();
    longest = Math.max(longest, performance.now() - started);
    await setTimeout(PAUSE_MS);
  }
  return longest;
}

function disturb({ mocks = [], bystander: makeCall = staticCall, prepare, env }, options) {
  const all = (_folder, secondPort) => [
    ...mockwright.mocks.static(),
    { ...userMock, port: secondPort },
    ...mocks,
  ];
  const measure = async (server) => {
    await server.until(() => makeCall(server));
    const disturbance = await prepare(server, options);
    const over = new AbortController();
    const [ms, figure] = await Promise.all([
      longestWait(() => makeCall(server), over.signal),
      disturbance().finally(() => over.abort()),
    ]);
    return `${whole(ms)} ms${figure ? `; ${figure}` : ''}`;
  };
  return withServer(mockwright, all, measure, { env });
}

async function singleAdds({ port, controlPort, until }) {
  await until(() => staticCall({ port }));
  const addAll = async (count) => {
    await control(controlPort, 'POST', '/api/reset');
    const started = performance.now();
    for (const n of range(count)) await control(controlPort, 'POST', '/api/mocks', item(n));
    const ms = performance.now() - started;
    await checkAnswer(port, workloads.paths, count - 1);
    return ms;
  };
  // Cold code would slow the short run most, and so flatter the ratio.
  await addAll(MOCKS / 10);
  return [await addAll(MOCKS / 10), await addAll(MOCKS)];
}

export async function bystander(options, report) {
  for (const each of disturbances) report(`longest wait: ${each.title}`, await disturb(each, options));
  const flags = ['--save', 'saved.yaml'];
  const [few, many] = await withServer(mockwright, mockwright.mocks.static(), singleAdds, { flags });
  const figure = `${whole(few)} → ${whole(many)} ms, ${(many / few).toFixed(1)}×`;
  report('2,000 → 20,000 single adds with --save', figure, 'about 10×', many / few <= MOST);
}
