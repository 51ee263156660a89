import type { MockInput } from '../model/mock-input.js';
import type { Mock } from './mock.js';
import { uploadsOf, writtenForm } from './mock-origin.js';
import type { Registry } from './registry/registry.js';

interface Entry {
  /** While this one is being served, there is nothing to restore. */
  mock?: Mock;
  input(): MockInput;
}

const entryOf = (mock: Mock): Entry => ({
  mock,
  input: () => ({ definition: writtenForm(mock), baseDir: '/', file: mock.file, files: uploadsOf(mock) }),
});

/** What the server had at its start, with what `--watch` has loaded since. A reset `to: files` goes back to it. */
export class StartingMocks {
  #entries = new Map<string, Entry>();

  constructor(private readonly mocks: Registry) {}

  /** Counts in the mocks that are being served now. */
  takePresent(): void {
    this.#entries = new Map(this.mocks.list().map((mock) => [mock.name, entryOf(mock)]));
  }

  /** For a replica, which may start when tests have already changed the shared mocks. */
  takeInputs(inputs: readonly [name: string, input: () => MockInput][]): void {
    this.#entries = new Map(inputs.map(([name, input]) => [name, { input }]));
  }

  /** Follows a reload of the files. The mocks in `order` swap places among themselves. */
  update(put: readonly Mock[], gone: readonly string[], order: readonly string[]): void {
    for (const name of gone) this.#entries.delete(name);
    for (const mock of put) this.#entries.set(mock.name, entryOf(mock));
    const next = order.filter((name) => this.#entries.has(name));
    const moving = new Set(next);
    let at = 0;
    const names = [...this.#entries.keys()].map((name) => (moving.has(name) ? (next[at++] ?? name) : name));
    this.#entries = new Map(names.map((name) => [name, this.#entries.get(name) as Entry]));
  }

  /** Compiles only the mocks that have changed or left. @throws Refusal */
  async restore(port?: number): Promise<void> {
    const { mocks } = this;
    const isMeant = (mock: Mock | undefined): boolean => port === undefined || mock?.definition.port === port;
    const restored = await mocks.change(() => {
      const entries = [...this.#entries].filter(([name, { mock }]) => isMeant(mock ?? mocks.find(name)));
      const served = mocks.list().filter((mock) => mocks.owns(mock) && isMeant(mock));
      const names = entries.map(([name]) => name);
      const kept = new Set(names);
      const staying = served.filter(({ name }) => kept.has(name));
      // A time to live starts again only with its mock.
      const isIntact = (name: string, { mock }: Entry): boolean =>
        mock !== undefined && mock === mocks.find(name) && mock.ttlMs === undefined;
      return {
        remove: served.filter(({ name }) => !kept.has(name)).map(({ name }) => name),
        put: entries.filter(([name, entry]) => !isIntact(name, entry)).map(([, entry]) => entry.input()),
        arrange: names.every((name, at) => name === staying[at]?.name) ? [] : names,
      };
    });
    for (const mock of restored) this.#entries.set(mock.name, entryOf(mock));
  }
}
