import { existsSync, readFileSync } from 'node:fs';
import type { Engine } from '../../engine/engine.js';
import { DiskFiles } from '../../engine/registry/disk-files.js';
import { NameGenerator } from '../../engine/registry/name-generator.js';
import { decodeFile } from '../../http/charset.js';
import { formatProblem, messageOf, Refusal } from '../../base/errors.js';
import type { Json } from '../../json/json.js';
import type { MockDefinition } from '../../model/mock-definition.js';
import type { CompatServer } from '../compat/admin-route.js';
import type { CompatStart, CompatSystem } from '../compat/compat-system.js';
import { download } from '../reading/download.js';
import { Fields } from '../reading/fields.js';
import { ginFallback } from '../go/gin-fallback.js';
import { readOptions, readRoutes } from './read-routes.js';
import { mockRestApiFormat } from './format.js';

export const system: CompatSystem = {
  settings: {
    file: { variables: ['MOCK_CONFIG_FILE'], help: 'The mock file, or its URL (config/mock.yaml)' },
  },
  async setUp(start) {
    const { files, settings, log } = start;
    const place = files[0] ?? settings.text('file') ?? 'config/mock.yaml';
    const isUrl = files.length === 0 && /^https?:\/\//i.test(place);
    const isThere = !isUrl && existsSync(place);
    if (!isUrl && !isThere && files.length === 0)
      log.warn(`${place} does not exist, so there are no mocks; name a file, or set MOCK_CONFIG_FILE`);
    const value = isUrl ? await downloadConfiguration(place, start) : await peek(place);
    // The loader reports this file's faults, with their positions.
    const root = new Fields(value, { problems: [], warnings: [] });
    const everywhere = Object.entries(readOptions(root)).flat();
    let engine: Engine | undefined;
    return {
      port: root.int('port') ?? 0,
      host: root.text('hostname') || undefined,
      files: isThere ? [place] : [],
      format: { ...mockRestApiFormat, read: (source) => readRoutes(source, true) },
      unmatched(request) {
        const reply = ginFallback(request, engine);
        return { ...reply, headers: [...reply.headers, ...everywhere] };
      },
      async started(server) {
        engine = server.engine;
        if (isUrl) await serveDownloaded(value, place, server);
      },
    };
  },
};

async function parseYaml(bytes: Buffer): Promise<Json> {
  return (await import('yaml')).parse(decodeFile(bytes), {
    schema: 'failsafe',
    customTags: ['null'],
    merge: true,
  }) as Json;
}

/** The address must be known before anything listens, which is before the file is loaded. */
async function peek(file: string): Promise<Json> {
  try {
    return await parseYaml(readFileSync(file));
  } catch {
    return null;
  }
}

async function downloadConfiguration(url: string, { settings }: CompatStart): Promise<Json> {
  try {
    return await parseYaml(await download(url));
  } catch (error) {
    throw settings.refusal('file', `${messageOf(error).split('\n')[0]}; give the URL of a YAML file`);
  }
}

async function serveDownloaded(value: Json, url: string, server: CompatServer): Promise<void> {
  const { root, log, engine } = server;
  const documents = () => [{ value, locate: () => undefined }];
  const source = {
    baseDir: root,
    root,
    text: '',
    documents,
    files: new DiskFiles({ root }),
    converting: false,
  };
  const { mocks, problems = [], warnings = [] } = readRoutes(source, true);
  for (const warning of warnings) log.warn(formatProblem({ ...warning, file: url }));
  if (problems.length > 0)
    throw new Refusal(
      'invalid',
      problems.map((problem) => ({ ...problem, file: url })),
    );
  // With the same names on every start, they replace their copies in the save file.
  const names = new NameGenerator(() => false);
  const definitions = mocks.map(({ definition }) => definition as MockDefinition);
  await engine.mocks.change({
    put: definitions.map((mock) => server.input({ name: names.next(mock), ...mock })),
  });
}
