import type { Mock } from '../mock.js';

const MOST_KEPT = 1000;

/** The names that mocks had before they were renamed, since a call's notes know a mock only by name. */
export class FormerNames {
  readonly #names: { name: string; id: number; until: number }[] = [];

  /** A mock that takes another's place has its id. */
  note(leaving: ReadonlySet<Mock>, arriving: Iterable<Mock>): void {
    const before = new Map([...leaving].map(({ id, definition }) => [id, definition.name]));
    for (const { id, definition } of arriving) {
      const name = before.get(id);
      if (name !== undefined && name !== definition.name) this.#names.push({ name, id, until: Date.now() });
    }
    this.#names.splice(0, this.#names.length - MOST_KEPT);
  }

  /** The id of the mock that had this name at that time, if it has been renamed since. */
  idOf(name: string, time: number): number | undefined {
    return this.#names.find((former) => former.name === name && former.until >= time)?.id;
  }
}
