import { pacer } from '../../base/pacer.js';
import type { Reply } from '../../http/reply.js';
import { emptyReply, textReply } from '../compat/admin-replies.js';
import type { AdminCall } from '../compat/admin-route.js';
import type { CompatSystem } from '../compat/compat-system.js';
import { existingFile } from '../compat/existing-file.js';
import { jsonOf, orRefusedAs, sentEntries } from '../compat/sent-entries.js';
import { entryFormat } from './translate-entry.js';

const NOT_FOUND = textReply(404, '<nil>');
const INVALID = textReply(400, 'invalid json payload');

export const system: CompatSystem = {
  settings: {
    port: { variables: ['PORT'], help: 'the mock port (default: 80)' },
    file: { variables: ['WHENTHEN'], help: 'the file to load (default: whenthen.json)' },
  },
  setUp: (start) => ({
    port: start.settings.port('port') ?? 80,
    files: existingFile(start, 'file', 'whenthen.json'),
    unmatched: () => NOT_FOUND,
    routes: [
      { path: '/whenthengo/up', open: true, handle: () => emptyReply(200) },
      {
        path: '/whenthengo/whenthen',
        handle: (call) =>
          orRefusedAs(
            call,
            () => emptyReply(500),
            () => append(call),
          ),
      },
    ],
  }),
};

/** The entries before a faulty one stay. */
async function append(call: AdminCall): Promise<Reply> {
  const { request, server } = call;
  const entries = [(await jsonOf(request.text)) ?? []].flat();
  return orRefusedAs(
    call,
    () => INVALID,
    async () => {
      const pause = pacer();
      for (const entry of entries) {
        await pause();
        const definitions = await sentEntries(entry, entryFormat, server);
        if (definitions.length === 0) return INVALID;
        await server.engine.mocks.change({ add: definitions.map((definition) => server.input(definition)) });
      }
      return emptyReply(201);
    },
  );
}
