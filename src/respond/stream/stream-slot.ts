/** One of the server's open streams, which the engine lends to an answer that stays open. */
export interface StreamSlot {
  /** Aborts when the server begins to stop, or the mock or its space is gone. The reason is a text that says which. */
  readonly ended: AbortSignal;
  release(): void;
}
