// Serves every WSDL below a folder, and has zeep parse the reply of each operation.
//
//   npm run build && node test/e2e/wsdl-corpus.js FOLDER
//
// Each request is the generated sample of the operation's input. The server validates it and the reply.
import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { build } from 'esbuild';
import { globSync } from 'tinyglobby';

const project = join(import.meta.dirname, '../..');
const folder = resolve(process.argv[2] ?? '.');
const { launch, readWsdl, MessageWriter, wsdlToMocks } = await internals();

const python = spawn('/usr/bin/python3', ['-B', join(import.meta.dirname, 'soap-clients/zeep_corpus.py')], {
  stdio: ['pipe', 'pipe', 'inherit'],
});
const answers = createInterface({ input: python.stdout })[Symbol.asyncIterator]();
async function zeep(job) {
  python.stdin.write(`${JSON.stringify(job)}\n`);
  return JSON.parse((await answers.next()).value);
}

let warnings = [];
const ignore = () => undefined;
const log = { debug: ignore, info: ignore, error: ignore, warn: (message) => warnings.push(message) };
const server = await launch({ controlPort: 0, port: 0, root: folder, log });
const origin = `http://127.0.0.1:${server.port}`;
const files = { read: (path) => readFileSync(path), shared: async (_, work) => work(files) };
const totals = {
  files: 0,
  zeepLoads: 0,
  served: 0,
  withWarning: 0,
  refused: 0,
  operations: 0,
  validated: 0,
  parsedByZeep: 0,
  failures: 0,
};

for (const path of globSync('**/*.wsdl', { cwd: folder, absolute: true }).sort()) {
  warnings = [];
  const { verdict, notes, failures } = await check(path);
  totals.files++;
  totals.failures += failures.length;
  console.log(`${failures.length > 0 ? 'FAILED' : verdict} ${relative(folder, path)}`);
  for (const note of [...failures, ...notes, ...warnings])
    console.log(`    ${note.replaceAll(`${folder}/`, '').split('\n')[0].slice(0, 400)}`);
}
console.log(totals);
python.stdin.end();
await server.close(0);
process.exitCode = totals.failures > 0 || totals.files === 0 ? 1 : 0;

async function check(path) {
  const zeepLoads = !(await zeep({ location: path })).error;
  if (zeepLoads) totals.zeepLoads++;
  await fetch(`${server.controlUrl}/api/reset`, { method: 'POST' });
  const mocks = await wsdlToMocks(path, files, { perOperation: false }).catch(() => [{ wsdl: path }]);
  const body = JSON.stringify(mocks.map((mock) => ({ ...mock, validateResponses: true })));
  const added = await fetch(`${server.controlUrl}/api/mocks`, { method: 'POST', body });
  if (!added.ok) {
    totals.refused++;
    return {
      verdict: 'refused',
      notes: [(await added.json()).detail],
      failures: zeepLoads ? ['zeep loads it'] : [],
    };
  }
  totals.served++;
  if (warnings.length > 0) totals.withWarning++;

  const { requests, failures, notes } = await callEach(await readWsdl(path, files));
  const outcome = await zeep({ location: `${origin}${mocks[0].path ?? '/'}?wsdl`, server: origin, requests });
  totals.parsedByZeep += outcome.parsed ?? 0;
  (zeepLoads ? failures : notes).push(...(outcome.failures ?? [`zeep cannot read ?wsdl: ${outcome.error}`]));
  return { verdict: 'served', notes, failures };
}

/** Calls every operation, also those that zeep skips. */
async function callEach(wsdl) {
  const outcome = { requests: {}, failures: [], notes: [] };
  const isValidated = !warnings.some((warning) => warning.includes('validation is off'));
  for (const port of wsdl.ports) {
    for (const { name, version, soapAction, input, output } of port.operations) {
      const writer = new MessageWriter(wsdl, version);
      const sample = input.body.map((part) => writer.sample(part)).join('');
      outcome.requests[`${port.name} ${name}`] = sample;
      const namespace =
        version === '1.1'
          ? 'http://schemas.xmlsoap.org/soap/envelope/'
          : 'http://www.w3.org/2003/05/soap-envelope';
      const body = `<e:Envelope xmlns:e="${namespace}"><e:Body>${sample}</e:Body></e:Envelope>`;
      const reply = await fetch(origin + port.path, {
        method: 'POST',
        headers: { soapaction: soapAction },
        body,
      });
      const text = await reply.text();
      totals.operations++;
      if (!reply.ok)
        outcome[output?.problem ? 'notes' : 'failures'].push(
          `${name}: ${text.replace(/<[^>]*>/g, ' ').trim()}`,
        );
      else if (isValidated) totals.validated++;
    }
  }
  return outcome;
}

/** The package does not export its model of a WSDL, so that is bundled from the source. */
async function internals() {
  const outfile = join(project, 'dist/corpus.js');
  const contents = ['server/launch', 'soap/wsdl/read-wsdl', 'soap/write/message-writer', 'soap/wsdl-mocks']
    .map((name) => `export * from './src/${name}.ts';`)
    .join('');
  await build({
    stdin: { contents, resolveDir: project },
    outfile,
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
  });
  return import(outfile);
}
