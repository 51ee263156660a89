import type { ScriptRole } from './compile-context.js';
import type { MockDefinition } from '../model/mock-definition.js';

/** Code that needs another library than its dialect's usual one. */
export interface TranslatedScript {
  readonly code: string;
  readonly library: string;
}

/**
 * Another script language, translated to JavaScript when a mock is added. The definition keeps the original.
 * Without `translate` it is only a library for ordinary scripts, such as another tool's template engine.
 */
export interface ScriptDialect {
  /** Names the bundle of `<library>.isolate.ts`, whose default export translated code sees as `$<library>`. */
  readonly library: string;
  claims(source: string): boolean;
  /**
   * Gives a strict-mode function expression `(req, context) => …` that keeps the source's line numbers.
   * @throws TextSyntaxError
   */
  translate?(source: string, role: ScriptRole, mock: MockDefinition): Promise<string | TranslatedScript>;
}
