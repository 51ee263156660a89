let lastId = 0;

/** Something that jobs need, such as a mock or a file. Each worker is sent it once, when it first needs it. */
export class Resource {
  readonly id = ++lastId;
  /** No new job will need it. */
  released = false;

  constructor(
    readonly describe: () => { header: unknown; body: Buffer },
    /** Sent before it, and kept for as long as anything depends on them. */
    readonly dependencies: readonly Resource[] = [],
  ) {}
}
