import type { CallPage, SpaceStatus } from '../control/api-types.js';
import { MockwrightError } from './mockwright-error.js';

/** What a space needs of the client that drives it. */
interface SpaceClient {
  readonly url: string;
  endSpace(id: string): Promise<CallPage>;
}

/** A private view of a server, for one test. `await using` ends it. */
export class Space<Client extends SpaceClient> implements AsyncDisposable {
  readonly id: string;
  /** Reaches the mocks of the default port, inside the space. */
  readonly url: string;
  readonly controlUrl: string;
  /** Put a call to any of the server's ports into the space. */
  readonly headers: { readonly 'x-mockwright-space': string };
  #ending?: Promise<CallPage>;

  constructor(
    { id, url }: SpaceStatus,
    /** Every method acts on this space alone. */
    readonly client: Client,
  ) {
    this.id = id;
    this.url = url;
    this.controlUrl = client.url;
    this.headers = { 'x-mockwright-space': id };
  }

  /** Ends the space, and gives its calls. */
  close(): Promise<CallPage> {
    return (this.#ending ??= this.client.endSpace(this.id));
  }

  /** A space that has already ended is no reason to fail a test. */
  async [Symbol.asyncDispose](): Promise<void> {
    await this.close().catch((error: unknown) => {
      if (!(error instanceof MockwrightError && error.status === 404)) throw error;
    });
  }
}
