// The types of frames, each with its text.

export const TO_WORKER = {
  /** JSON: the settings, and the memory cap in bytes. */
  start: 0,
  /** JSON: a resource's id, and its value. */
  define: 1,
  /** A resource's id. */
  forget: 2,
  /** The job's own. */
  job: 3,
  secondTry: 4,
  /** The answer to `stuck`. The other jobs before it are to be skipped. */
  resume: 5,
} as const;

/** A worker answers its jobs in order, so results need no id. */
export const FROM_WORKER = {
  ready: 0,
  preparing: 1,
  prepared: 2,
  /** A resource's id. */
  running: 3,
  /** The result's own. */
  result: 4,
  tryAgain: 5,
  /** A message. */
  error: 6,
  /** A sign of life before a second try. */
  began: 7,
  /** A job is taking long. The one byte of the body is its place among the unanswered ones. */
  stuck: 8,
} as const;
