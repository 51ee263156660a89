import type { ScriptId } from './compile-context.js';
import type { PathParams } from '../http/request.js';
import type { InputSource } from './input-plan.js';
import type { ScriptBundle } from './script-bundle.js';

export interface ScriptedMock {
  readonly id: number;
  readonly name: string;
  readonly bundle: ScriptBundle;
  /** Only where its code may read `req.input`. Null without a service description. */
  readonly input?: InputSource | null;
}

export interface ScriptCall {
  readonly mock: ScriptedMock;
  readonly script: ScriptId;
  readonly params: PathParams;
  /** If this predicate is true, later ones need not run. */
  readonly decisive?: boolean;
}
