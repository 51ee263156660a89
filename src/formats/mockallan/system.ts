import type { CompatSystem } from '../compat/compat-system.js';
import { ASSERTION_ROUTES } from './assertion-routes.js';
import { CONFIG_ROUTES } from './config-routes.js';
import { HISTORY_ROUTES } from './history-routes.js';
import { FACTORY_DEFAULT, okReply } from './replies.js';

export const system: CompatSystem = {
  settings: {
    host: { flags: ['H'], help: 'The address of the mock port (127.0.0.1)' },
    port: { flags: ['p'], help: 'As --port (8080)' },
    stubConfig: { flags: ['c', 'stub-config'], help: 'The stub configuration file' },
  },
  setUp({ settings }) {
    const file = settings.text('stubConfig');
    const factoryDefault = okReply(FACTORY_DEFAULT.body);
    return {
      port: settings.port('port') ?? 8080,
      host: settings.text('host'),
      files: file === undefined ? [] : [file],
      unmatched: () => factoryDefault,
      routes: [...CONFIG_ROUTES, ...ASSERTION_ROUTES, ...HISTORY_ROUTES],
    };
  },
};
