import type { Engine } from '../../engine/engine.js';
import type { CorsDefinition } from '../../model/response-definition.js';
import type { CompatSetting, CompatSettings } from '../compat/compat-settings.js';
import type { CompatSystem } from '../compat/compat-system.js';
import { ginFallback } from '../go/gin-fallback.js';
import { readEndpoints } from './read-endpoints.js';
import { platypusFormat } from './format.js';
import { withConfFile } from './with-conf-file.js';

const WRITTEN: Record<string, Omit<CompatSetting, 'flags' | 'variables'>> = {
  mock: { help: 'The mock file (mock.yml)' },
  conf: { help: 'A YAML or JSON file that holds these settings (conf.yml)' },
  'server.host': { help: 'The address to listen on (127.0.0.1)' },
  'server.port': { help: 'The mock port (8080)' },
  'server.mode': { help: 'Has no effect' },
  'log.level': { means: 'log-level', help: 'As --log-level' },
  'log.format': { means: 'log-format', help: 'As --log-format' },
  'log.line': { isSwitch: true, help: 'Has no effect' },
  'server.cors.enable': { isSwitch: true, help: 'Lets web pages call the mocks' },
  'server.cors.all': { isSwitch: true, help: 'Allows every origin' },
  'server.cors.origins': { isList: true, help: 'The allowed origins, with commas between' },
  'server.cors.methods': { isList: true, help: 'The allowed methods (GET,PUT,POST,DELETE,OPTIONS,PATCH)' },
  'server.cors.headers': { isList: true, help: 'The allowed headers (Origin,Authorization,Content-Type)' },
  'server.cors.expose': { isList: true, help: 'The response headers that a page may read' },
};

const SETTINGS = Object.fromEntries(
  Object.entries(WRITTEN).map(([key, setting]) => [
    key,
    { ...setting, flags: [key], variables: [`PLATYPUS_${key.toUpperCase().replaceAll('.', '_')}`] },
  ]),
);

export const system: CompatSystem = {
  settings: SETTINGS,
  async setUp({ settings: given, log }) {
    const settings = await withConfFile(given, SETTINGS, log);
    for (const key of ['server.mode', 'log.line']) {
      if (settings.text(key) !== undefined) log.warn(`${key}: has no effect; remove it`);
    }
    const cors = settings.isOn('server.cors.enable') ? corsOf(settings) : undefined;
    let engine: Engine | undefined;
    return {
      port: settings.port('server.port') ?? 8080,
      host: settings.text('server.host'),
      files: [settings.text('mock') ?? 'mock.yml'],
      format: { ...platypusFormat, read: (source) => readEndpoints(source, cors) },
      unmatched: (request) => ginFallback(request, engine),
      started: (server) => void (engine = server.engine),
    };
  },
};

function corsOf(settings: CompatSettings): CorsDefinition {
  const listed = (key: string): string[] | undefined =>
    settings.text(`server.cors.${key}`)?.match(/[^\s,]+/g) ?? undefined;
  const origins = settings.isOn('server.cors.all') ? '*' : listed('origins');
  if (!origins)
    throw settings.refusal(
      'server.cors.enable',
      'allows no origin; add --server.cors.origins or --server.cors.all',
    );
  return {
    origins,
    methods: listed('methods') ?? ['GET', 'PUT', 'POST', 'DELETE', 'OPTIONS', 'PATCH'],
    headers: listed('headers') ?? ['Origin', 'Authorization', 'Content-Type'],
    expose: listed('expose') ?? [],
    maxAge: 50,
    refuseOthers: true,
  };
}
