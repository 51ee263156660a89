export type ToWorker =
  | { type: 'start'; settings: unknown; memoryCapBytes: number }
  | { type: 'define'; id: number; value: unknown }
  | { type: 'forget'; id: number }
  | { type: 'job'; job: unknown; secondTry?: true };

/** A worker answers its jobs in order, so results need no id. */
export type FromWorker =
  | { type: 'ready' }
  | { type: 'preparing'; busy: boolean }
  | { type: 'running'; resource: number }
  | { type: 'result'; result: unknown }
  | { type: 'try again' }
  | { type: 'error'; message: string };
