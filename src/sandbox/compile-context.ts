import type { FieldPath } from '../base/errors.js';
import type { Files } from '../base/files.js';
import type { Limits } from '../base/limits.js';
import type { JsonObject } from '../json/json.js';
import type { XsdEngineName } from '../xml/xsd/xsd-engine.js';

export type ScriptRole = 'predicate' | 'response' | 'responseHeaders';

/** Names one script of one mock, on both sides of the process boundary. */
export type ScriptId = number;

/**
 * A mock is compiled by the same code in the main process and, if any part of it needs one, in each worker.
 * Scripts, XML, schemas and anything else that a user can make slow are built and run only in workers.
 */
export interface CompileContext {
  readonly mockName: string;
  readonly vars: JsonObject;
  readonly inWorker: boolean;
  readonly files: Files;
  readonly limits: Limits;
  readonly xsdEngine: XsdEngineName;
  /** Compiles a script and never calls it. @throws FieldError at a syntax error. */
  script(field: FieldPath, role: ScriptRole, source: string): Promise<ScriptId>;
  /** The scripts that a `handlers` module has for these operations, by name. @throws FieldError */
  handlers(file: string, operations: readonly string[]): Promise<ReadonlyMap<string, ScriptId>>;
  /** Has a worker compile the mock before it is accepted, because only a worker can find this part's faults. */
  checkInWorker(): void;
  /** Tells the user of something that does not stop the mock from serving. */
  warn(field: FieldPath, message: string): void;
}
