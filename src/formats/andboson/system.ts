import { emptyReply } from '../compat/admin-replies.js';
import type { CompatServer } from '../compat/admin-route.js';
import type { CompatSystem } from '../compat/compat-system.js';
import { preferredAndbosonFormat } from './format.js';
import { jsonOf, sentEntries } from '../compat/sent-entries.js';
import { entryFormat } from './translate-entry.js';
import { ROUTES } from './routes.js';

const NOT_FOUND = emptyReply(404);

export const system: CompatSystem = {
  settings: {
    address: { variables: ['SERVER_ADDR_HTTP'], help: '[HOST]:PORT to listen on (default: :8081)' },
    file: { variables: ['EXPECTATIONS_FILE'], help: 'a file to load' },
    expectations: { variables: ['EXPECTATIONS_CONFIG_JSON'], help: 'a JSON list to load after it' },
  },
  setUp({ settings }) {
    const address = settings.text('address') ?? ':8081';
    const colon = address.lastIndexOf(':');
    return {
      host: address.slice(0, Math.max(0, colon)).replace(/^\[(.*)\]$/, '$1') || undefined,
      port: settings.port('address', address.slice(colon + 1)),
      files: [settings.text('file') ?? []].flat(),
      format: preferredAndbosonFormat,
      unmatched: () => NOT_FOUND,
      routes: ROUTES,
      started: (server) => addInline(settings.text('expectations'), settings.nameOf('expectations'), server),
    };
  },
};

/** Their names are fixed, so that a save file does not double them. Their files may lie anywhere, as a file's may. */
async function addInline(text: string | undefined, from: string, server: CompatServer): Promise<void> {
  if (text === undefined) return;
  const put = (await sentEntries(await jsonOf(text, from), entryFormat, server, from)).map(
    (definition, at) => ({
      definition: { name: `inline-${at + 1}`, ...definition },
      baseDir: server.root,
    }),
  );
  await server.engine.mocks.change({ put });
}
