import type { CompatSystem } from '../compat/compat-system.js';

/** Its protocol and its command line are always there, so only the reply to unmatched calls is left to add. */
export const system: CompatSystem = {
  setUp: () => ({
    needsControlPort: true,
    unmatched: (request) => {
      const type = request.header('content-type');
      return { status: 404, headers: type ? ['content-type', type] : [], body: request.data.body };
    },
  }),
};
