import { applyPatch, type StateHolder } from '../state-patch.js';
import { utf8Bytes } from './encodings.js';
import { isIndex, StateDraft } from './state-draft.js';
import { stateJson, stepTo, type Warn } from './to-json.js';

const NULL_ITEM_BYTES = 'null,'.length;

export class StateTooLarge extends Error {}

const bytesOf = (json: string): number => (/[^ -~]/.test(json) ? utf8Bytes(json).length : json.length);

/** The isolate's copy of one port's state. It stays from call to call. */
export class StateCopy {
  readonly #holder: StateHolder;
  #changed = new Set<StateDraft>();
  /** What the latest call changed. Only the worker knows whether that call succeeded. */
  #pending?: Patch;

  /** `bytes` is the size as JSON, which is followed to within a comma for each object and list. */
  constructor(
    json: string,
    private bytes: number,
    private readonly mostBytes: number,
  ) {
    this.#holder = { state: JSON.parse(json) as object };
  }

  /** Gives the state as a new call sees it. */
  begin(keepsLastChanges: boolean): StateHolder {
    if (keepsLastChanges && this.#pending) {
      applyPatch(this.#holder, this.#pending.json);
      this.bytes += this.#pending.growth;
    }
    this.#pending = undefined;
    this.#changed = new Set();
    return new StateDraft(this.#holder, this.#changed).proxy as unknown as StateHolder;
  }

  /** All that the call has changed so far, for `applyPatch`. @throws when that cannot be kept. */
  patchJson(warn: Warn): string | undefined {
    if (this.#changed.size === 0) return undefined;
    const patch = new Patch(warn);
    for (const draft of this.#changed) if (draft.isInPlace) patch.add(draft);
    if (patch.growth > 0 && this.bytes + patch.growth > this.mostBytes) {
      throw new StateTooLarge(
        `made the state larger than ${this.mostBytes} bytes, the limit on state; raise it with --max-state-size`,
      );
    }
    this.#pending = patch;
    return patch.json;
  }
}

class Patch {
  /** Of the state as JSON, in bytes. */
  growth = 0;
  readonly #changes: string[] = [];

  constructor(private readonly warn: Warn) {}

  get json(): string {
    return `[${this.#changes.join()}]`;
  }

  add(draft: StateDraft): void {
    if (Array.isArray(draft.stored)) this.#addList(draft, draft.stored);
    else this.#addObject(draft, draft.stored as Record<string, unknown>);
  }

  #addObject(draft: StateDraft, stored: Record<string, unknown>): void {
    const memberBytes = (key: string, json: string): number => bytesOf(`"${key}":${json},`);
    const storedBytes = (key: string): number =>
      Object.hasOwn(stored, key) ? memberBytes(key, JSON.stringify(stored[key])) : 0;
    for (const key of (draft.deleted ?? []) as Iterable<string>) {
      this.#change(draft, key, undefined);
      this.growth -= storedBytes(key);
    }
    for (const [key, value] of draft.written ?? []) {
      if (typeof key === 'symbol') continue;
      const json = stateJson(value, placeOf(draft, key), false, this.warn);
      if (!draft.parent && !json?.startsWith('{')) throw new TypeError('state must be an object');
      this.#change(draft, key, json);
      this.growth +=
        (json === undefined ? 0 : memberBytes(key, json)) - (draft.deleted?.has(key) ? 0 : storedBytes(key));
    }
  }

  #addList(draft: StateDraft, stored: unknown[]): void {
    const length = draft.proxy.length as number;
    const storedBytes = (at: number): number => bytesOf(`${JSON.stringify(stored[at] ?? null)},`);
    if (length !== stored.length) this.#change(draft, 'length', String(length));
    this.growth += Math.max(0, length - stored.length) * NULL_ITEM_BYTES;
    for (let at = length; at < stored.length; at++) this.growth -= storedBytes(at);
    for (const key of new Set([...(draft.deleted ?? []), ...(draft.written?.keys() ?? [])])) {
      if (!isIndex(key) || Number(key) >= length) continue;
      const json = stateJson(draft.proxy[key], placeOf(draft, key), true, this.warn) ?? 'null';
      this.#change(draft, key, json);
      this.growth += bytesOf(`${json},`) - storedBytes(Number(key));
    }
  }

  #change(draft: StateDraft, key: string, json: string | undefined): void {
    const path = [key];
    for (let step = draft; step.parent; step = step.parent) path.unshift(step.key);
    this.#changes.push(`[${JSON.stringify(path)}${json === undefined ? '' : `,${json}`}]`);
  }
}

/** Such as `state.users[0].name`. It is worked out only for a warning or an error. */
const placeOf = (draft: StateDraft, key: string) => (): string =>
  draft.parent ? placeOf(draft.parent, draft.key)() + stepTo(key, Array.isArray(draft.stored)) : key;
