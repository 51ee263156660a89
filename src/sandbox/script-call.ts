import type { ScriptId } from './compile-context.js';
import type { PathParams } from '../http/request.js';
import type { ScriptBundle } from './script-bundle.js';

export interface ScriptedMock {
  readonly id: number;
  readonly name: string;
  readonly bundle: ScriptBundle;
}

export interface ScriptCall {
  readonly mock: ScriptedMock;
  readonly script: ScriptId;
  readonly params: PathParams;
  /** If this predicate is true, later ones need not run. */
  readonly decisive?: boolean;
}
