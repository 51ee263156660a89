import { join } from 'node:path';
import { call } from '../client.js';
import { median, whole } from '../numbers.js';
import { withServer } from '../process.js';
import { measureRates } from '../rates.js';
import { mockwright } from '../servers/mockwright.js';
import { peerFile } from '../servers/peer-file.js';
import { prism } from '../servers/prism.js';
import { checkAnswer } from '../workloads.js';

const RUNS = 3;
const SHOP = join(import.meta.dirname, '../../../schemas/shop.yaml');

const lines = [1, 2, 3].map((quantity) => ({ sku: `ABC-100${quantity}`, quantity }));
const createOrder = {
  title: 'a validated POST',
  mocks: 1,
  method: 'POST',
  path: '/orders',
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify({ email: 'customer@ID@@example.com', status: 'open', lines }),
  status: 201,
  expected: ['"lines"'],
};

/** A server that let this pass would not be doing the work that is measured. */
async function assertValidates({ port }) {
  const { method, path, headers, body } = createOrder;
  const { status } = await call(port, method, path, body.replace('@ID@', '').replace('ABC', 'abc'), {
    headers,
  });
  if (status !== 422) throw new Error(`an invalid order got ${status}`);
}

const getRepository = { method: 'GET', path: '/repos/octocat/hello-world', expected: ['"full_name"'] };

async function firstAnswer(server, mocks) {
  const runs = [];
  const measure = async ({ port, until, memoryMb }) => ({
    ms: await until(() => checkAnswer(port, getRepository)),
    mb: memoryMb('VmHWM'),
  });
  for (let run = 0; run < RUNS; run++) runs.push(await withServer(server, mocks, measure));
  return { ms: median(runs.map(({ ms }) => ms)), mb: median(runs.map(({ mb }) => mb)) };
}

export async function openApi(options, report) {
  const subjectsFor = (file) => [
    { server: mockwright, mocks: [{ openapi: file }] },
    ...(options.alone ? [] : [{ server: prism, mocks: file }]),
  ];
  const workload = { ...createOrder, prepare: assertValidates };
  const [ours, theirs] = await measureRates(subjectsFor(SHOP), workload, options);
  report('OpenAPI: a validated POST', `${whole(ours)} a second`);
  if (theirs)
    report(
      '  beside Prism',
      `${whole(theirs)} a second; ${(ours / theirs).toFixed(1)} times`,
      '5 times',
      ours >= 5 * theirs,
    );

  const starts = [];
  for (const { server, mocks } of subjectsFor(peerFile('@octokit/openapi/generated/api.github.com.json')))
    starts.push(await firstAnswer(server, mocks));
  const [own, peer] = starts;
  report(
    "OpenAPI: first answer from GitHub's file",
    `${whole(own.ms)} ms, ${whole(own.mb)} MB`,
    '300 MB',
    own.mb < 300,
  );
  if (peer)
    report(
      '  beside Prism',
      `${whole(peer.ms)} ms, ${whole(peer.mb)} MB`,
      'a fifth of its time',
      own.ms <= peer.ms / 5,
    );
}
