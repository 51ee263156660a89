import type { Format } from '../config/format.js';
import type { Engine } from '../engine/engine.js';
import type { RecordableProxy } from '../recording/recording-options.js';

export interface ControlOptions {
  engine: Engine;
  /** Files named over the control endpoint must lie here. */
  root: string;
  /** Those that an uploaded file may have. */
  formats: readonly Format[];
  /** The address that the endpoint is bound to. */
  host: string;
  token?: string;
  authority: { certificate(): Promise<string> };
  /** Undefined without `--forward-proxy`. */
  forwardProxy(): RecordableProxy | undefined;
  /** Whether every mock of the start-up files is listening. */
  isReady(): boolean;
  /** Aborts when the server begins to stop. */
  draining: AbortSignal;
}
