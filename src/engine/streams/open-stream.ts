import type { MockRequest } from '../../http/request.js';
import { onAbort } from '../../respond/delivery/wait.js';
import type { StreamSlot } from '../../respond/stream/stream-slot.js';
import type { EngineOptions } from '../engine-options.js';
import type { Mock } from '../mock.js';
import type { Registry } from '../registry/registry.js';
import type { Space, SpaceEngine } from '../spaces/space.js';
import type { Scope } from '../stores/scope.js';
import type { CallInput } from '../workers/worker-steps.js';
import type { Workers } from '../workers/workers.js';

/** What a stream needs of the engine that answered its call. */
export interface StreamScope extends Scope {
  readonly mocks: Registry;
  readonly options: EngineOptions;
  readonly workers: Workers;
  route(request: MockRequest): CallInput;
  readonly spaces: { get(id: string): Space<SpaceEngine> };
}

/** An answer that stays open. It follows its mock through edits, and keeps its space from being idle. */
export class OpenStream implements StreamSlot {
  readonly #ending = new AbortController();
  readonly #cleanUps: (() => void)[];

  constructor(
    /** Undefined where the answer is a path's `unmatched`. */
    public mock: Mock | undefined,
    readonly scope: StreamScope,
    space: Space<SpaceEngine> | undefined,
    onRelease: () => void,
  ) {
    this.#cleanUps = [onRelease, scope.mocks.subscribe(() => this.#follow())];
    if (space)
      this.#cleanUps.push(
        space.hold(),
        onAbort(space.ended, () => this.end('the space has ended')),
      );
    this.#follow();
  }

  get ended(): AbortSignal {
    return this.#ending.signal;
  }

  end(reason: string): void {
    this.#ending.abort(reason);
  }

  release(): void {
    for (const cleanUp of this.#cleanUps.splice(0)) cleanUp();
  }

  #follow(): void {
    const { mocks } = this.scope;
    const { mock } = this;
    if (!mock) return;
    const current = mocks.find(mock.name) ?? mocks.list().find(({ id }) => id === mock.id);
    if (current) this.mock = current;
    else this.end('the mock was removed');
  }
}
