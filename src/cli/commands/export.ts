import { resolve } from 'node:path';
import { parseTarget } from '../../contracts/format/contract-faults.js';
import type { Suite } from '../../contracts/format/read-suite.js';
import { dumpYaml } from '../../config/dump/dump.js';
import { MockServerApi, writeFolder } from '../../contracts/export/destinations.js';
import { mmockDefinitions } from '../../contracts/export/mmock-definitions.js';
import { nativeMocks, withChaos } from '../../contracts/export/native-mocks.js';
import { loadSuites } from '../../contracts/load-suites.js';
import { formatProblem, Refusal } from '../../base/errors.js';
import { stringifyJson } from '../../json/json.js';
import { counted } from '../counted.js';
import { readAuthorities } from '../read-authorities.js';
import type { Invocation } from './command.js';
import { FORMATS } from '../../server/formats.js';

export async function run(invocation: Invocation): Promise<number> {
  const { files, flags, log } = invocation;
  const { to = '', format = 'native', chaos } = flags;
  if (format === 'contracts')
    throw new Refusal('invalid', '--format: contracts are exported as native or mmock');
  const loaded = await loadSuites(files, FORMATS);
  if (loaded.problems.length > 0) throw new Refusal('invalid', loaded.problems);
  const suites = chaos ? loaded.suites.map(withChaos) : loaded.suites;
  const server = /^https?:\/\//i.test(to)
    ? new MockServerApi(parseTarget(to), { ...flags, ca: readAuthorities(flags.ca) })
    : undefined;
  const count = await (format === 'mmock' ? exportMmock : exportNative)(suites, server, invocation);
  log.info(`exported ${counted(count, 'mock')} to ${server ? new URL(to).origin : to}`);
  return 0;
}

async function exportNative(
  suites: Suite[],
  server: MockServerApi | undefined,
  { flags }: Invocation,
): Promise<number> {
  const { to = '', overwrite } = flags;
  const files = await nativeMocks(suites);
  const mocks = [...files.values()].flat();
  const repeated = mocks.find(({ name }, at) => mocks.findIndex((other) => other.name === name) < at);
  if (repeated)
    throw new Refusal(
      'invalid',
      `two files have a contract "${repeated.name}", and mocks need names of their own; rename one`,
    );
  if (server)
    for (const mock of mocks)
      await server.put('/api/mocks', `/api/mocks/${encodeURIComponent(mock.name ?? '')}`, mock);
  else
    writeFolder(
      to,
      new Map([...files].map(([name, each]) => [name, dumpYaml(each, { relativeTo: resolve(to) })])),
      overwrite,
    );
  return mocks.length;
}

async function exportMmock(
  suites: Suite[],
  server: MockServerApi | undefined,
  { flags, log }: Invocation,
): Promise<number> {
  const { to = '', overwrite } = flags;
  const { definitions, warnings } = await mmockDefinitions(suites);
  for (const warning of warnings) log.warn(formatProblem(warning));
  if (!server)
    writeFolder(to, new Map(definitions.map((each) => [each.URI, `${stringifyJson(each, 2)}\n`])), overwrite);
  for (const definition of definitions) {
    const path = `/api/mapping/${encodeURIComponent(definition.URI)}`;
    await server?.put(path, path, definition);
  }
  return definitions.length;
}
