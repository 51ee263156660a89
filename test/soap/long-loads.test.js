// No test here looks at the time. A load is made endless instead, so a call that waited for it would never be answered.
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { WorkerProcess } from '../../src/sandbox/pool/worker-process.js';
import { parseLongXml } from '../../src/xml/parse-long-xml.js';
import { parseXml } from '../../src/xml/parse-xml.js';
import { workersOf } from '../support/processes.js';
import { folderWith, serve } from '../support/server.js';
import { IN, out, soapCall, wsdlAround } from './soap-calls.js';

const unusedType = (_, n) =>
  `<complexType name="T${n}"><annotation><documentation>${'Words. '.repeat(130)}</documentation></annotation></complexType>`;
const MEGABYTE = wsdlAround(
  out('<attribute name="a" fixed="1"/>') + Array.from({ length: 1000 }, unusedType).join('\n'),
);
const COUNTER = { port: 0, response: '() => (state.count = (state.count ?? 0) + 1)' };

function spyOn(owner, method, implementation) {
  const spy = vi.spyOn(owner, method).mockImplementation(implementation);
  onTestFinished(() => spy.mockRestore());
}

test.each([true, false])(
  'a script is answered while a worker loads a large WSDL, with validate: %s',
  async (validate) => {
    const root = folderWith({ 'large.wsdl': MEGABYTE });
    const server = await serve([], { root });
    const strangers = workersOf(process.pid);
    const { port } = await server.add(COUNTER);
    const count = async () => (await server.call('/', { port })).json;
    await count();
    const [loader] = workersOf(process.pid).filter((pid) => !strangers.includes(pid));

    const assign = Reflect.get(WorkerProcess.prototype, 'assign');
    const loads = [];
    spyOn(WorkerProcess.prototype, 'assign', function (job) {
      if (job.isLoad && loads.push(this) === 1) process.kill(loader, 'SIGSTOP');
      assign.call(this, job);
      if (loads.length === 1 && job.isLoad)
        onFrozen({ workers: workersOf(process.pid).length - strangers.length });
    });
    let onFrozen;
    const frozen = new Promise((resolve) => (onFrozen = resolve));
    const added = server.add(
      ['/a', '/b'].map((path) => ({ path, wsdl: join(root, 'large.wsdl'), validate })),
    );

    expect(await frozen).toEqual({ workers: 2 });
    expect([await count(), await count()]).toEqual([2, 3]);
    process.kill(loader, 'SIGCONT');
    await added;
    expect(new Set(loads).size).toBe(1);
    expect((await soapCall(server, IN, { path: '/b' })).data).toEqual({ '@a': '1' });
    expect(await count()).toBe(4);
  },
);

test('calls are answered while the server parses a large WSDL, whose fault is still placed', async () => {
  const root = folderWith({ 'large.wsdl': `${MEGABYTE}\n<late/>` });
  const server = await serve({ path: '/here', body: 'here' }, { root });
  // On this clock every step takes long. The call is made from the first step of the parse.
  let now = performance.now();
  let bystander;
  let isOver = false;
  spyOn(performance, 'now', () => {
    if (new Error().stack.includes('parse-long-xml'))
      bystander ??= server.call('/here').then(() => ({ isOver }));
    return (now += 20);
  });
  const refusal = await server.refusal({ wsdl: join(root, 'large.wsdl') });
  isOver = true;
  await expect(bystander).resolves.toEqual({ isOver: false });
  expect(refusal).toContain(`large.wsdl:${MEGABYTE.split('\n').length + 1}:1`);
});

test('a document that is parsed in steps gives the same tree', async () => {
  const text = `<r xmlns="urn:r">${'a<!-- b -->c<![CDATA[<d>]]><e f="&amp;">g</e>\r\n'.repeat(4000)}</r>`;
  const asData = (root) => JSON.stringify(root, (key, value) => (key === 'scope' ? undefined : value));
  expect(asData(await parseLongXml(text))).toBe(asData(parseXml(text)));
});
