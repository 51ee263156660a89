import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { describeMismatch } from '../../src/model/mismatch.js';
import { serve } from '../support/server.js';

const root = fileURLToPath(new URL('.', import.meta.url));

/**
 * Tests a `match`, written in YAML, before and after a dump and restart. A request is a URL or the options
 * of `send`; one in `refuses` may be paired with text that the reasons must hold.
 */
export function itMatches(title, match, { takes = [], refuses = [] }) {
  async function expectMatching(server) {
    const call = (request) => {
      const { url = '/', ...options } = typeof request === 'string' ? { url: request } : request;
      return server.call(url, options);
    };
    for (const request of takes) expect([request, (await call(request)).text]).toEqual([request, 'hit']);
    for (const [request, reason = ': expected '] of refuses.map((each) => [each].flat())) {
      expect([request, (await call(request)).text]).not.toEqual([request, 'hit']);
      const { nearMisses } = (await server.calls()).at(-1);
      expect(nearMisses[0].mismatches.map(describeMismatch).join('\n')).toContain(reason);
    }
  }

  it(`matches ${title}`, async () => {
    const server = await serve(`name: subject\nbody: hit\nmatch: ${match}`, { root });
    await expectMatching(server);
    await expectMatching(await server.restart('yaml'));
  });
}
