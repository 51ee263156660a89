/** With no part named, everything is reset. With a part set to true, only such parts are. */
export interface ResetRequest {
  /** Brings back the mocks that the server had at its start, instead of removing all. */
  to?: 'files';
  /** Removes the mocks. */
  mocks?: boolean;
  /** Empties the journal and its counts. */
  calls?: boolean;
  scenarios?: boolean;
  state?: boolean;
  /** Refills uses, and restarts rotations and sequences. */
  uses?: boolean;
  /** Back to real time. There is one clock for all ports, so with `port` it stays. */
  clock?: boolean;
  /** Only this port, and the scenarios that its mocks name. */
  port?: number;
}
